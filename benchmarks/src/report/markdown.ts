import {
  isWithinBounds,
  type PeerResult,
  type Result,
  type RunRecord,
  type SuiteResult,
  suitesOf,
} from "../harness/results.js";
import type { Reading } from "../harness/workload.js";
import {
  formatBounds,
  formatBytes,
  formatMachine,
  formatPercent,
  formatQuantity,
  formatSeconds,
  formatShare,
} from "./format.js";

type Timed = Extract<Result, { ours: unknown }>;

const START = "<!-- results: written by pnpm bench:docs -->";
const END = "<!-- end of results -->";

function table(heading: string, columns: readonly string[], rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|<]/g, "\\$&")).join(" | ")} |`;
  return [`### ${heading}`, [columns, columns.map(() => "---"), ...rows].map(line).join("\n")];
}

function verdict(reading: Pick<Reading, "value" | "unit" | "atLeast" | "atMost">): string {
  const labelled = { label: "", ...reading };
  return `${formatBounds(labelled)}${isWithinBounds(labelled) ? "" : ", **missed**"}`;
}

function time({ seconds, spread }: Timed["ours"]): string {
  return `${formatSeconds(seconds)} (${formatPercent(spread)})`;
}

function comparison({ ours }: Timed, peer: PeerResult): string[] {
  const { speedup, target } = peer;
  return [
    time(ours),
    time(peer),
    formatQuantity(speedup, "×"),
    verdict({ value: speedup, unit: "×", atLeast: target }),
  ];
}

function suiteTable({ title, members, mean }: SuiteResult): string[] {
  const rows = members.map(({ result, peer }) => [result.title, ...comparison(result, peer)]);
  return table(
    title,
    ["workload", "x", "PyTorch", "our speed", "target"],
    [...rows, [`**${mean.label}**`, "", "", formatQuantity(mean.value, mean.unit), verdict(mean)]],
  );
}

function tables(results: readonly Result[]): string[] {
  const timed = results.filter((result) => "ours" in result);
  const pairs = timed.flatMap((result) => result.peers.map((peer) => ({ result, peer })));
  const withPyTorch = pairs.filter(({ result, peer }) => peer.name === "PyTorch" && !result.suite);
  const withOthers = pairs.filter(({ peer }) => peer.name !== "PyTorch");
  const limits = timed.flatMap(({ title, limit }) => {
    if (!limit) return [];
    const atLeast = limit.target && 100 * limit.target;
    return [[title, formatShare(limit), verdict({ value: (100 * limit.rate) / limit.peak, unit: "%", atLeast })]];
  });
  const memory = pairs.flatMap(({ result: { title, ours }, peer: { name, peakBytes, memoryTarget } }) => {
    if (ours.peakBytes === undefined || peakBytes === undefined) return [];
    const saving = verdict({ value: peakBytes / ours.peakBytes, unit: "×", atLeast: memoryTarget });
    return [[title, name, formatBytes(ours.peakBytes), formatBytes(peakBytes), saving]];
  });
  const readings = results.flatMap((result) =>
    ("readings" in result ? result.readings : []).map((reading, index) => [
      index === 0 ? result.title : "",
      reading.label,
      formatQuantity(reading.value, reading.unit),
      verdict(reading),
    ]),
  );
  const absent = results.flatMap((result) => ("unavailable" in result ? [[result.title, result.unavailable]] : []));
  return [
    ...suitesOf(results).flatMap(suiteTable),
    ...table(
      "Other workloads beside PyTorch",
      ["workload", "x", "PyTorch", "our speed", "target"],
      withPyTorch.map(({ result, peer }) => [result.title, ...comparison(result, peer)]),
    ),
    ...table(
      "Beside other peers",
      ["workload", "peer", "x", "its time", "our speed", "target"],
      withOthers.map(({ result, peer }) => [result.title, peer.name, ...comparison(result, peer)]),
    ),
    ...table("Share of the hardware's limit", ["workload", "share", "target"], limits),
    ...table("Peak memory", ["workload", "peer", "x", "its peak", "target saving"], memory),
    ...table("Other measurements", ["subject", "figure", "value", "target"], readings),
    ...table("Not run", ["workload", "why"], absent),
  ];
}

/** `page` with the figures of `record` between its two markers. */
export function withResults(page: string, { machine, results }: RunRecord, chartFile: string): string {
  const failed = results.filter((result) => "error" in result).map(({ name }) => name);
  if (failed.length > 0) throw new Error(`the run has failures, which the page would hide: ${failed.join(", ")}`);
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`the page needs the line ${START}, and after it ${END}`);
  const blocks = [
    `Measured on ${formatMachine(machine)}. Times are medians, with their spread in brackets.`,
    `![Our speed over PyTorch's, by workload](${chartFile})`,
    ...tables(results),
  ];
  return [page.slice(0, start) + START, ...blocks, page.slice(end)].join("\n\n");
}
