import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { getNumThreads } from "@x/core";
import { Progress } from "@x/train";
import { lineChart, saveReport, table } from "@x/train/report";
import { choice, integer } from "../shared/command-line.js";
import { runOptions, startRun } from "../shared/options.js";
import type { Measurement, Point } from "./point.js";

const POINT_PROCESS = fileURLToPath(new URL("point-process.js", import.meta.url));
const MB = 1e6;

type Measured = Exclude<Measurement, { skipped: string }>;

/** What experiment III or IV varies. */
export interface Sweep {
  title: string;
  networks: readonly Point["network"][];
  /** The setting that is a list of values. */
  varied: "depth" | "batchSize";
}

type Settings = Pick<Point, "numInferences" | "plan" | "seed" | "device"> &
  Record<Sweep["varied"], number | readonly number[]> & { network: Point["network"] | undefined; out: string };

/** The options that experiments III and IV share. */
export function costOptions(networks: Sweep["networks"], plan: Point["plan"], numInferences: number) {
  const plans = ["folded", "auto", "direct", "dense", "sparse"] as const;
  return {
    network: choice("measure only this one", networks, undefined),
    numInferences: integer("timed calls at each point", numInferences),
    plan: choice("the stack's plan, or folded to collapse it with the head", plans, plan),
    ...runOptions(),
  };
}

function measureInFreshProcess(point: Point): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [POINT_PROCESS, JSON.stringify(point)], (error, stdout, stderr) => {
      if (!error) resolve(JSON.parse(stdout));
      else if (error.signal === "SIGKILL") resolve({ skipped: "was killed, most likely for lack of memory" });
      else reject(new Error(`${point.network}: ${stderr.trim() || error.message}`));
    });
  });
}

function cells(measurement: Measurement): string[] {
  if ("skipped" in measurement) return [measurement.skipped, "", ""];
  const { milliseconds, peakBytes, setupSeconds } = measurement;
  return [`${milliseconds.toFixed(1)} ms`, `${(peakBytes / MB).toFixed(0)} MB`, `${setupSeconds.toFixed(1)} s`];
}

/** Experiments III and IV: times each network at each point, in a process of its own, and reports the curves. */
export async function compareCost(
  { title, networks, varied }: Sweep,
  { out, network: only, ...fixed }: Settings,
): Promise<void> {
  startRun({ ...fixed, out });
  const values = [fixed[varied]].flat();
  const names = only ? [only] : networks;
  const xLabel = varied === "depth" ? "depth" : "batch size";
  const progress = new Progress("measuring", names.length * values.length);
  const results: { network: string; x: number; measurement: Measurement }[] = [];
  try {
    for (const x of values) {
      for (const network of names) {
        const measurement = await measureInFreshProcess({ ...fixed, network, [varied]: x } as Point);
        const [time, memory, setup] = cells(measurement);
        results.push({ network, x, measurement });
        progress.log(`${network}  ${xLabel} ${x}  ${time}${memory && `  peak ${memory}  set-up ${setup}`}`);
        progress.advance();
      }
    }
  } finally {
    progress.stop();
  }
  const chart = (heading: string, yLabel: string, read: (measured: Measured) => number) => {
    const series = names.map((name) => {
      const own = results.filter(({ network }) => network === name);
      return { name, x: values, y: own.map(({ measurement }) => ("skipped" in measurement ? NaN : read(measurement))) };
    });
    return lineChart({
      title: heading,
      xLabel,
      yLabel,
      series,
      logX: varied === "batchSize",
      logY: varied === "batchSize",
    });
  };
  const path = join(out, "report.html");
  await saveReport(path, {
    title,
    summary:
      `Each point ran in a fresh process on ${getNumThreads()} threads, with the plan "${fixed.plan}" for the stack. ` +
      `Time is the median of ${fixed.numInferences} calls. Memory is the process's peak, collapsing included.`,
    sections: [
      chart("Time for one batch", "ms", ({ milliseconds }) => milliseconds),
      chart("Peak memory beyond the input", "MB", ({ peakBytes, inputBytes }) => (peakBytes - inputBytes) / MB),
      table({
        title: "Points",
        columns: ["network", xLabel, "time", "peak memory", "set-up"],
        rows: results.map(({ network, x, measurement }) => [network, x, ...cells(measurement)]),
      }),
    ],
  });
  console.log(`Report: ${path}`);
}
