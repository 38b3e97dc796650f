import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import type { Result, RunRecord, WorkloadResult } from "./harness/results.js";
import { speedChart } from "./report/chart.js";
import { withResults } from "./report/markdown.js";

const PAGE = fileURLToPath(new URL("../../docs/performance.md", import.meta.url));

function readRecord(file: string): RunRecord {
  const record = JSON.parse(readFileSync(file, "utf8"));
  if (record?.machine && Array.isArray(record.results)) return record;
  throw new Error(`${file} was not written by pnpm bench --json`);
}

/** Of one benchmark's timed runs, that with the median speed beside its first peer. Without any, the last result. */
function typicalOf(runs: readonly Result[]): Result {
  const speedOf = ({ ours, peers }: WorkloadResult): number => peers[0]?.speedup ?? 1 / ours.seconds;
  const timed = runs.filter((result) => "ours" in result).sort((a, b) => speedOf(a) - speedOf(b));
  return timed.length > 0 ? timed[Math.floor((timed.length - 1) / 2)] : runs[runs.length - 1];
}

function merge(records: readonly RunRecord[]): RunRecord {
  const { machine } = records[0];
  if (
    records.some(
      ({ machine: { cpu, isa, threads } }) => cpu !== machine.cpu || isa !== machine.isa || threads !== machine.threads,
    )
  ) {
    throw new Error("the runs differ in their processor, instruction set or threads");
  }
  const all = records.flatMap(({ results }) => results);
  const names = new Set(all.map(({ name }) => name));
  return { machine, results: [...names].map((name) => typicalOf(all.filter((result) => result.name === name))) };
}

async function main(files: string[], { page = PAGE }: { page?: string }): Promise<void> {
  const record = merge(files.map(readRecord));
  const chartFile = `${basename(page, ".md")}.svg`;
  const text = withResults(readFileSync(page, "utf8"), record, chartFile);
  writeFileSync(join(dirname(page), chartFile), speedChart(record));
  writeFileSync(page, text);
  console.log(`Wrote ${page} and ${chartFile}`);
}

await program
  .name("pnpm bench:docs")
  .description("Writes the tables and the chart of the performance page.")
  .argument("<run...>", "files from pnpm bench --json; a workload that is in several gets its median run")
  .option("--page <file>", "the page to update, if not docs/performance.md")
  .action(main)
  .parseAsync()
  .catch((error: Error) => program.error(`error: ${error.message}`));
