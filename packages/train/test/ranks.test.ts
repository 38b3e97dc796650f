import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hasMpi, launch, resultsOfRanks, temporaryFolder } from "@x/test-support";
import { expect, test } from "vitest";
import { orders, writeCsv, writeStripes } from "./samples.js";

test.runIf(hasMpi())("two ranks train what one does, and resume exactly when one of them was stopped", async () => {
  const run = (size) => resultsOfRanks(size, new URL("fit.rank.js", import.meta.url));
  const [alone] = await run(1);
  for (const { weights, validation, unbroken, resumed } of await run(2)) {
    expect(weights).toEqual(alone.weights.map((weight) => expect.closeTo(weight, 4)));
    expect(validation).toEqual({
      loss: expect.closeTo(alone.validation.loss, 4),
      accuracy: expect.closeTo(alone.validation.accuracy, 9),
    });
    expect(resumed).toEqual(unbroken);
  }
});

test.runIf(hasMpi())("x train runs on two ranks, and speaks once", async () => {
  const folder = temporaryFolder();
  const command = [fileURLToPath(new URL("../bin/x.js", import.meta.url)), "train", "--epochs", "2", "--out", folder];
  writeStripes(join(folder, "photos"), 11);
  for (const data of [
    [writeCsv(join(folder, "orders.csv"), orders(90)), "--label", "returned"],
    [join(folder, "photos")],
  ]) {
    const { code, output } = await launch(2, [...command, ...data, "--batch-size", "15"]);
    expect(code, output).toBe(0);
    expect(output.match(/Test ROC-AUC|Saved/g)).toEqual(["Test ROC-AUC", "Saved"]);
  }
});
