import { hasMpi, resultsOfRanks } from "@x/test-support";
import { expect, test } from "vitest";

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
