import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { saveSafetensors } from "@x/core/io";
import { mobilenetV2 } from "@x/nn/models";
import { temporaryFolder } from "@x/test-support";
import { loadCheckpoint } from "@x/train";
import { describe, expect, test } from "vitest";
import { orders, writeCsv, writeStripes } from "./samples.js";

const X = fileURLToPath(new URL("../bin/x.js", import.meta.url));

/** Runs the command in a folder. */
function x(cwd: string, line: string): Promise<{ code: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [X, ...line.split(" ")], { cwd }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

async function succeed(cwd: string, line: string): Promise<string> {
  const { code, stdout, stderr } = await x(cwd, line);
  expect(code, stderr).toBe(0);
  return stdout;
}

const cellsOf = (csv: string) =>
  csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
const rows = orders(500);
const unseen = rows.slice(400);

function tables(): string {
  const folder = temporaryFolder();
  writeCsv(join(folder, "old.csv"), [...rows.slice(0, 400), { ...rows[0], returned: "NA", cost: "" }]);
  writeCsv(join(folder, "new.csv"), unseen, ["price", "ordered", "order_id", "town"]);
  return folder;
}

describe.each(["backprop", "ff"])("by %s", { timeout: 180_000 }, (method) => {
  test("it learns classes from categories and dates", async () => {
    const folder = tables();
    const log = await succeed(
      folder,
      `train old.csv --label returned --ignore noise --ignore cost --method ${method} --epochs 40 --out run`,
    );
    expect(log).toMatch(
      /one of 2 classes\. 1 rows without it.*order_id +left out: an id.*noise +left out.*cost +left out/s,
    );
    expect(log).toMatch(/Test accuracy [\d.]+%; baseline \(always no\) [\d.]+%\nTest ROC-AUC (0\.9|1\.0)/);
    expect(readFileSync(join(folder, "run/report.html"), "utf8")).toMatch(
      /baseline accuracy.*Validation accuracy.*Settings and timings.*true returned/s,
    );
    const [header, ...lines] = cellsOf(await succeed(folder, "predict run/model.onnx new.csv"));
    expect(header).toEqual(["order_id", "prediction", "probability"]);
    expect(lines.map(([id]) => id)).toEqual(unseen.map(({ order_id }) => `"'${order_id}"`));
    expect(lines.filter(([, said], row) => said === unseen[row].returned.toLowerCase()).length).toBeGreaterThan(90);
  });

  test("it learns a number", async () => {
    const folder = tables();
    const log = await succeed(
      folder,
      `train old.csv --label cost --ignore noise,returned --method ${method} --epochs 60 --out run`,
    );
    expect(log).toMatch(/Test R² (0\.9|1\.0)\d+; baseline \(always the mean\) -?0\.0/);
    const [header, ...lines] = cellsOf(await succeed(folder, "predict run/model.onnx new.csv --id town --id price"));
    expect(header).toEqual(["town", "price", "prediction"]);
    const errors = lines.map((cells, row) => Math.abs(cells[2] - unseen[row].cost));
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(4);
  });

  test("it learns from images, and a second run can start from the first", async () => {
    const folder = temporaryFolder();
    writeStripes(join(folder, "photos"), 30);
    writeFileSync(join(folder, "photos/across/bad.png"), "broken");
    const training = `train photos --method ${method}`;
    expect((await x(folder, `${training} --out run`)).stderr).toMatch(/bad\.png.*--skip-damaged/);
    expect(await succeed(folder, `${training} --skip-damaged --epochs 10 --out run`)).toContain("Test accuracy 100.0%");
    expect(
      await succeed(folder, `${training} --skip-damaged --epochs 1 --from run/checkpoint.safetensors --out more`),
    ).toContain("Test accuracy 100.0%");
    expect(await x(folder, "predict run/model.onnx photos")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("bad.png"),
    });
    const [header, ...lines] = cellsOf(await succeed(folder, "predict run/model.onnx photos --skip-damaged"));
    expect(header).toEqual(["file", "prediction", "probability"]);
    expect(lines.map(([file, said]) => [file.split("/")[1], said])).toEqual([
      ...Array(30).fill(["=down", `"'=down"`]),
      ...Array(30).fill(["across", "across"]),
    ]);
  });
});

test("after Ctrl-C, --resume gives the model of an unbroken run", { timeout: 180_000 }, async () => {
  const folder = tables();
  const training = "train old.csv --label returned --epochs 30 --batch-size 32 --out";
  const child = spawn(process.execPath, [X, ...`${training} broken`.split(" ")], { cwd: folder });
  child.stdout.on("data", (text) => String(text).includes("epoch 1/") && child.kill("SIGINT"));
  expect(await once(child, "exit")).toEqual([130, null]);
  expect((await x(folder, `${training} broken --resume --ignore town`)).stderr).toContain("cannot resume");
  await succeed(folder, `${training} broken --resume`);
  await succeed(folder, `${training} whole`);
  expect(await succeed(folder, "predict broken/model.onnx old.csv")).toBe(
    await succeed(folder, "predict whole/model.onnx old.csv"),
  );
});

test("--from recognises a published network, and keeps its weights but for the head", {
  timeout: 180_000,
}, async () => {
  const folder = temporaryFolder();
  writeStripes(join(folder, "photos"), 6);
  const published = mobilenetV2().stateDict();
  await saveSafetensors(join(folder, "published.safetensors"), published);
  expect(await succeed(folder, "train photos --from published.safetensors --size 64 --epochs 1 --out run")).toContain(
    "Training mobilenetV2",
  );
  const { model } = await loadCheckpoint(join(folder, "run/checkpoint.safetensors"));
  expect(model["features.0.0.weight"]).toBeAllclose(published["features.0.0.weight"].detach(), { rtol: 0, atol: 0.01 });
  expect(model["classifier.1.bias"].shape).toEqual([2]);
});

test.each([
  ["train old.csv --out run", "name the column to predict with --label"],
  ["train old.csv --label order_id --out run", "too many for classes"],
  ["train old.csv --label cost --label town --out run", "already cost"],
  ["train old.csv --label cost --size 32 --out run", "--size does not apply to a table"],
  ["train old.csv --label cost --resume --out run", "no run/checkpoint.safetensors to resume"],
  ["train dates.csv --label cost --out run", "--date-order"],
  ["predict old.csv new.csv", "old.csv"],
])("x %s names the fault", async (line, cause) => {
  const folder = tables();
  writeCsv(
    join(folder, "dates.csv"),
    rows.filter(({ ordered }) => ordered < "13"),
  );
  const { code, stderr } = await x(folder, line);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining(cause) });
  expect(stderr).not.toContain("    at ");
});
