import type { Timing } from "./timing.js";
import type { PeerOptions, Reading, Suite } from "./workload.js";

/** What was measured of one side of a workload. */
export interface SideResult extends Timing {
  peakBytes?: number;
}

/** What was measured of a peer. */
export interface PeerResult extends SideResult, Omit<PeerOptions, "tolerance"> {
  name: string;
  /** The fastest of a twin's variants. */
  variant?: string;
  /** Its time over ours. */
  speedup: number;
  /** How far its output is from ours, unless it computes something else. */
  difference?: number;
}

/** Our rate beside a limit of the hardware, both in operations or bytes a second. */
export interface LimitResult {
  kind: "flops" | "bytes";
  rate: number;
  peak: number;
  target?: number;
}

/** What was measured of a workload. */
export interface WorkloadResult {
  suite?: Suite;
  ours: SideResult;
  peers: PeerResult[];
  limit?: LimitResult;
}

/** How a benchmark ended. */
export type Outcome = WorkloadResult | { readings: Reading[] } | { unavailable: string } | { error: string };

/** A benchmark and how it ended. */
export type Result = { name: string; title: string } & Outcome;

/** What a run was made on. */
export interface Machine {
  cpu: string;
  platform: string;
  isa: string;
  threads: number;
  node: string;
  pytorch: string | null;
  /** Where our side ran, if not on the CPU. */
  gpu?: string;
}

/** What `--json` writes. */
export interface RunRecord {
  machine: Machine;
  results: Result[];
}

/** Whether a reading lies within its bounds. */
export function isWithinBounds({ value, atLeast = -Infinity, atMost = Infinity }: Reading): boolean {
  return value >= atLeast && value <= atMost;
}

/** Every figure of a result that has a target. */
export function targetsOf(result: Result): Reading[] {
  const readings: Reading[] = "readings" in result ? [...result.readings] : [];
  if ("ours" in result) {
    const { ours, peers, limit } = result;
    for (const { name, speedup, target, peakBytes, memoryTarget } of peers) {
      readings.push({ label: `speed beside ${name}`, value: speedup, unit: "×", atLeast: target });
      if (peakBytes === undefined || ours.peakBytes === undefined) continue;
      const value = peakBytes / ours.peakBytes;
      readings.push({ label: `memory saved beside ${name}`, value, unit: "×", atLeast: memoryTarget });
    }
    if (limit?.target !== undefined) {
      const value = (100 * limit.rate) / limit.peak;
      readings.push({ label: "share of the limit", value, unit: "%", atLeast: 100 * limit.target });
    }
  }
  return readings.filter(({ atLeast, atMost }) => atLeast !== undefined || atMost !== undefined);
}

/** The workloads of one suite that were timed beside PyTorch. */
export interface SuiteResult {
  title: string;
  members: { result: Result & WorkloadResult; peer: PeerResult }[];
  /** The geometric mean of their speeds. */
  mean: Reading;
}

/** The suites among `results`, in the order of their first workloads. */
export function suitesOf(results: readonly Result[]): SuiteResult[] {
  const members = results
    .filter((result) => "ours" in result)
    .flatMap((result) => result.peers.filter(({ name }) => name === "PyTorch").map((peer) => ({ result, peer })));
  const suites = new Map(members.flatMap(({ result: { suite } }) => (suite ? [[suite.title, suite]] : [])));
  return [...suites.values()].map(({ title, target }) => {
    const own = members.filter(({ result }) => result.suite?.title === title);
    const value = Math.exp(own.reduce((sum, { peer }) => sum + Math.log(peer.speedup), 0) / own.length);
    return {
      title,
      members: own,
      mean: { label: `geometric mean of ${own.length}`, value, unit: "×", atLeast: target },
    };
  });
}
