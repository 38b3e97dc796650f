import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Entry } from "./catalog.js";
import { type Connection, startNode, startPython } from "./connection.js";
import { relativeDifference, type StoredOutput } from "./exchange.js";
import { peakGrowth } from "./peak-memory.js";
import type { Address, Role } from "./protocol.js";
import type { Outcome, PeerResult, WorkloadResult } from "./results.js";
import { timeAlternately } from "./timing.js";
import type { Peer, Workload } from "./workload.js";

const DEFAULT_TOLERANCE = 1e-4;

/** What the benchmarks of one run share. */
export interface Settings {
  threads: number;
  /** Where our side runs, if not on the CPU. The peers stay there. */
  gpu?: string;
  /** How long to time each workload. */
  seconds: number;
  /** The folder of the PyTorch twins. */
  twins: string;
  /** A server that stays up, since importing PyTorch takes seconds. Null without PyTorch. */
  python: Connection | null;
}

interface Side {
  server: Connection;
  output: StoredOutput[];
  peakBytes?: number;
  variant?: string;
}

/** The processes and files of one benchmark. */
class Trial {
  readonly #folder = mkdtempSync(join(tmpdir(), "x-bench-"));
  readonly #servers: Connection[] = [];
  readonly #address: Address;
  #sharedPython: Connection | null;

  constructor(
    readonly entry: Entry,
    readonly settings: Settings,
  ) {
    this.#address = { module: entry.module, name: entry.benchmark.name };
    this.#sharedPython = settings.python;
  }

  async run(): Promise<Outcome> {
    const { benchmark } = this.entry;
    if ("setup" in benchmark) return this.#time(benchmark);
    return { readings: await this.#node().call("measure", this.#address) };
  }

  async close(): Promise<void> {
    await Promise.all(this.#servers.map((server) => server.close()));
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async #time(workload: Workload): Promise<WorkloadResult> {
    const ours = await this.#javascriptSide(workload, "ours");
    const peers: (Side & { peer: Peer; difference?: number })[] = [];
    for (const [position, peer] of (workload.peers ?? []).entries()) {
      if ("twin" in peer && !this.settings.python) continue;
      const side = await ("twin" in peer
        ? this.#pythonSide(workload, peer.twin)
        : this.#javascriptSide(workload, position, peer.threads));
      peers.push({ ...side, peer, difference: checkAgreement(ours, side, peer) });
    }
    // The limits are those of the CPU.
    const work = this.settings.gpu ? undefined : (workload.flops ?? workload.bytes);
    const limit = work === undefined ? undefined : this.#node();
    const limitWork = await limit?.call("prepare", this.#address, "limit");

    const servers = [ours.server, ...peers.map(({ server }) => server), ...(limit ? [limit] : [])];
    const timers = servers.map((server) => (calls: number) => server.call("time", calls));
    const [ourTiming, ...timings] = await timeAlternately(timers, this.settings.seconds);

    const result: WorkloadResult = {
      suite: workload.suite,
      ours: { ...ourTiming, peakBytes: ours.peakBytes },
      peers: peers.map(({ peer: { name, target, memoryTarget }, variant, peakBytes, difference }, at): PeerResult => {
        const speedup = timings[at].seconds / ourTiming.seconds;
        return { name, variant, ...timings[at], speedup, target, peakBytes, memoryTarget, difference };
      }),
    };
    if (work && limitWork) {
      const kind = workload.flops === undefined ? "bytes" : "flops";
      const peak = limitWork / timings[peers.length].seconds;
      result.limit = { kind, rate: work / ourTiming.seconds, peak, target: workload.shareTarget };
    }
    return result;
  }

  async #javascriptSide(workload: Workload, role: Role, threads?: number): Promise<Side> {
    const server = this.#node(threads);
    await server.call("prepare", this.#address, role);
    if (role === "ours" && this.settings.python) await server.call("saveInputs", this.#folder);
    const peakBytes = workload.peakMemory ? await peakGrowth(server) : undefined;
    if (peakBytes === undefined) await server.call("warmUp");
    return { server, peakBytes, output: await this.#outputOf(server) };
  }

  async #pythonSide(workload: Workload, twin: string): Promise<Side> {
    // A server holds one twin at a time.
    const server = this.#sharedPython ?? this.#python();
    this.#sharedPython = null;
    const variant = await server.call("prepareTwin", twin, this.#folder, null);
    await server.call("warmUp");
    const side: Side = { server, variant: variant ?? undefined, output: await this.#outputOf(server) };
    if (workload.peakMemory) {
      // Memory that earlier calls have freed would hide the peak.
      const fresh = this.#python();
      await fresh.call("prepareTwin", twin, this.#folder, variant);
      side.peakBytes = await peakGrowth(fresh);
      await fresh.close();
    }
    return side;
  }

  #outputOf(server: Connection): Promise<StoredOutput[]> {
    return server.call("saveOutput", mkdtempSync(join(this.#folder, "side-")));
  }

  #node(threads?: number): Connection {
    const { env } = this.entry.benchmark;
    const count = threads ?? env?.X_NUM_THREADS ?? this.settings.threads;
    return this.#own(startNode({ ...env, X_NUM_THREADS: String(count), X_BENCH_DEVICE: this.settings.gpu ?? "cpu" }));
  }

  #python(): Connection {
    return this.#own(startPython(this.settings.threads, this.settings.twins));
  }

  #own(server: Connection): Connection {
    this.#servers.push(server);
    return server;
  }
}

function checkAgreement(ours: Side, theirs: Side, { name, tolerance = DEFAULT_TOLERANCE }: Peer): number | undefined {
  if (tolerance === null) return undefined;
  const difference = relativeDifference(ours.output, theirs.output);
  if (difference <= tolerance) return difference;
  throw new Error(`our output differs from that of ${name} by ${difference.toPrecision(2)}, beyond ${tolerance}`);
}

/** Runs one benchmark. A failure, such as outputs that disagree, is its outcome and gives no times. */
export async function runBenchmark(entry: Entry, settings: Settings): Promise<Outcome> {
  const unavailable = entry.benchmark.unavailable?.();
  if (unavailable !== undefined) return { unavailable };
  const { benchmark } = entry;
  if (settings.gpu && (!("setup" in benchmark) || benchmark.peakMemory || benchmark.env)) {
    return { unavailable: "it measures the CPU or its memory" };
  }
  const trial = new Trial(entry, settings);
  try {
    return await trial.run();
  } catch (error) {
    return { error: (error as Error).message };
  } finally {
    await trial.close();
  }
}
