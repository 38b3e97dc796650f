import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "@x/test-support";
import { expect, test } from "vitest";
import { formatSummary } from "../dist/report/terminal.js";

const machine = { cpu: "Some CPU", platform: "linux-x64", isa: "avx2", threads: 2, node: "20.0.0", pytorch: "2.0" };
const timed = (name: string, speedup: number) => ({
  name,
  title: `the ${name}`,
  ours: { seconds: 0.002, spread: 0.1, peakBytes: 2 ** 20 },
  peers: [{ name: "PyTorch", seconds: 0.002 * speedup, spread: 0, speedup, target: 1, peakBytes: 2 ** 22 }],
  limit: { kind: "flops", rate: 1e11, peak: 4e11 },
});
const check = { name: "idle", title: "idling", readings: [{ label: "use", value: 3, unit: "%", atMost: 1 }] };
const failure = { name: "loss", title: "the loss", error: "outputs differ" };

function writeDocs(...runs: object[][]) {
  const folder = temporaryFolder();
  const page = join(folder, "performance.md");
  copyFileSync(new URL("../../docs/performance.md", import.meta.url), page);
  const files = runs.map((results, index) => {
    writeFileSync(join(folder, `${index}.json`), JSON.stringify({ machine, results }));
    return join(folder, `${index}.json`);
  });
  const script = fileURLToPath(new URL("../dist/write-docs.js", import.meta.url));
  execFileSync(process.execPath, [script, ...files, "--page", page], { stdio: "pipe" });
  return { page: readFileSync(page, "utf8"), chart: readFileSync(join(folder, "performance.svg"), "utf8") };
}

test("the summary counts the targets, and names each miss and failure", () => {
  expect(formatSummary([timed("win", 2), timed("loss", 0.5), check, failure]).split("\n  ")).toEqual([
    "1 of 3 targets met",
    "missed  loss, speed beside PyTorch: 0.5× (target ≥ 1×)",
    "missed  idle, use: 3% (target ≤ 1%)",
    "failed  loss",
  ]);
});

test("the page shows wins and losses, takes a workload that failed from a later run, and keeps its text", () => {
  const { page, chart } = writeDocs([timed("win", 2), failure, check], [timed("loss", 0.5)]);
  expect(page).toContain("Measured on Some CPU (linux-x64, avx2), 2 threads, Node 20.0.0, PyTorch 2.0.");
  expect(page).toContain("| the win | 2 ms (10%) | 4 ms (0%) | 2× | ≥ 1× |");
  expect(page).toContain("| the loss | 2 ms (10%) | 1 ms (0%) | 0.5× | ≥ 1×, **missed** |");
  expect(page).toContain("| the win | 25% of 400 GFLOP/s |");
  expect(page).toContain("| the win | PyTorch | 1 MB | 4 MB |");
  expect(page).toContain("| idling | use | 3% | ≤ 1%, **missed** |");
  expect(page.match(/Measured on|## Method/g)).toEqual(["Measured on", "## Method"]);
  expect(chart).toMatch(/^<svg.*>the loss<.*>the win</s);
});

test("a workload that was timed three times gets its median run", () => {
  const { page } = writeDocs([timed("step", 3)], [timed("step", 2)], [timed("step", 0.5)]);
  expect(page.match(/\| the step \| 2 ms.*/g)).toEqual(["| the step | 2 ms (10%) | 4 ms (0%) | 2× | ≥ 1× |"]);
});

test("a run with a failure does not become the page", () => {
  expect(() => writeDocs([timed("win", 2), failure])).toThrow("the run has failures, which the page would hide: loss");
});

test("a suite has the first table, and is judged by its geometric mean", () => {
  const suite = { title: "Steps", target: 1.2 };
  const results = [timed("other", 9), { ...timed("win", 2.42), suite }, { ...timed("loss", 0.5), suite }];
  expect(formatSummary(results)).toContain("missed  Steps, geometric mean of 2: 1.1× (target ≥ 1.2×)");
  const { page } = writeDocs(results);
  expect(page).toMatch(
    /### Steps\n.*the win.*the loss.*mean of 2\*\* \| +\| +\| 1.1× \| ≥ 1.2×, \*\*missed.*### Other.*the other/s,
  );
});
