import { isWithinBounds, type Result, type SideResult, suitesOf, targetsOf } from "../harness/results.js";
import type { Reading } from "../harness/workload.js";
import { formatBounds, formatBytes, formatPercent, formatQuantity, formatSeconds, formatShare } from "./format.js";

function sideLine(name: string, { seconds, spread, peakBytes }: SideResult, notes: (string | undefined)[]): string {
  const time = `${formatSeconds(seconds).padStart(9)}  spread ${formatPercent(spread).padEnd(4)}`;
  const peak = peakBytes === undefined ? undefined : `peak ${formatBytes(peakBytes)}`;
  return [name.padEnd(28), time, ...notes, peak].filter(Boolean).join("  ").trimEnd();
}

function readingLine(reading: Reading): string {
  const bounds = formatBounds(reading);
  return `${reading.label}: ${formatQuantity(reading.value, reading.unit)}${bounds && ` (target ${bounds})`}`;
}

function detailLines(result: Result): string[] {
  if ("error" in result) return `FAILED: ${result.error}`.trimEnd().split("\n");
  if ("unavailable" in result) return [`not run: ${result.unavailable}`];
  if ("readings" in result) return result.readings.map(readingLine);
  return [
    sideLine("x", result.ours, [result.limit && formatShare(result.limit)]),
    ...result.peers.map((peer) =>
      sideLine(peer.variant ? `${peer.name}, ${peer.variant}` : peer.name, peer, [
        readingLine({ label: "our speed", value: peer.speedup, unit: "×", atLeast: peer.target }),
        peer.difference === undefined ? undefined : `outputs within ${peer.difference.toExponential(0)}`,
      ]),
    ),
  ];
}

/** One benchmark's result. */
export function formatResult(result: Result): string {
  return [`${result.name}: ${result.title}`, ...detailLines(result)].join("\n  ");
}

/** How many targets were met, and each miss and failure. */
export function formatSummary(results: readonly Result[]): string {
  const means = suitesOf(results).map(({ title, mean }) => ({ name: title, reading: mean }));
  const targets = [
    ...results.flatMap((result) => targetsOf(result).map((reading) => ({ name: result.name, reading }))),
    ...means,
  ];
  const missed = targets.filter(({ reading }) => !isWithinBounds(reading));
  return [
    `${targets.length - missed.length} of ${targets.length} targets met`,
    ...means
      .filter(({ reading }) => isWithinBounds(reading))
      .map(({ name, reading }) => `met     ${name}, ${readingLine(reading)}`),
    ...missed.map(({ name, reading }) => `missed  ${name}, ${readingLine(reading)}`),
    ...results.filter((result) => "error" in result).map(({ name }) => `failed  ${name}`),
  ].join("\n  ");
}
