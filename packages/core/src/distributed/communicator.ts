import { createHash } from "node:crypto";
import { isMainThread } from "node:worker_threads";
import { loadMpiAddon, type MpiAddon } from "@x/native/mpi";
import { getNumThreads, setNumThreads } from "../device/runtime.js";
import { launchedProcesses, PARENT_RANK_VARIABLE, shareOfThreads } from "./launcher.js";

// A header is one float64 and then the text of a call.
const HEADER_BYTES = 128;
const TEXT_START = 8;
const TEXT_BYTES = HEADER_BYTES - TEXT_START;
const LEAVING = "the end of its program";

/** The ways in which bytes travel. The ranks must have met before any but `send` and `receive`. */
export type Transport = Pick<MpiAddon, "broadcast" | "allReduce" | "allGather" | "send" | "receive">;

function abridged(call: string): string {
  if (call.length <= TEXT_BYTES) return call;
  const ending = `... #${createHash("sha256").update(call).digest("hex").slice(0, 12)}`;
  return call.slice(0, TEXT_BYTES - ending.length) + ending;
}

/** This process's part in a job of several ranks. */
export class Job {
  readonly rank: number;
  readonly size: number;
  readonly transport: Transport;
  readonly #addon: MpiAddon;
  readonly #own = Buffer.alloc(HEADER_BYTES);
  readonly #all: Buffer;

  constructor(launched: number) {
    if (!isMainThread) throw new Error("a worker cannot take part in an MPI job; use the main thread of each rank");
    this.transport = this.#addon = loadMpiAddon();
    const place = this.#addon.join();
    ({ rank: this.rank, size: this.size } = place);
    if (this.size !== launched) {
      throw new Error(
        `the launcher started ${launched} processes, but MPI joined ${this.size}; ` +
          "use the mpirun of the MPI that the addon was built with, or srun --mpi=pmix",
      );
    }
    this.#all = Buffer.alloc(this.size * HEADER_BYTES);
    process.env[PARENT_RANK_VARIABLE] = String(this.rank);
    process.once("exit", (status) => this.#addon.finish(status || this.#leave()));
    if (!process.env.X_NUM_THREADS) setNumThreads(shareOfThreads(getNumThreads(), place));
  }

  /**
   * Waits for every rank, and returns the `amount` of each. Unless all describe the same `call`, all throw: MPI itself
   * would hang, or mix up the data.
   */
  meet(call: string, amount: number = 0): number[] {
    this.#addon.meet(this.#header(call, amount), this.#all);
    const disagreement = this.#disagreement();
    if (disagreement) throw new Error(disagreement);
    return Array.from({ length: this.size }, (_, rank) => this.#all.readDoubleLE(rank * HEADER_BYTES));
  }

  #header(call: string, amount: number): Buffer {
    this.#own.writeDoubleLE(amount);
    this.#own.write(abridged(call).padEnd(TEXT_BYTES), TEXT_START, "latin1");
    return this.#own;
  }

  #disagreement(): string | undefined {
    const calls = Array.from({ length: this.size }, (_, rank) =>
      this.#all.toString("latin1", rank * HEADER_BYTES + TEXT_START, (rank + 1) * HEADER_BYTES).trimEnd(),
    );
    const odd = calls.findIndex((call) => call !== calls[0]);
    if (odd < 0) return undefined;
    return `every rank must make the same collective calls, but rank 0 is at ${calls[0]}, and rank ${odd} at ${calls[odd]}`;
  }

  /** Returns the exit status. Ending while others still count on this rank is a failure, or they would wait for ever. */
  #leave(): number {
    const sender = this.#addon.leave(this.#header(LEAVING, 0), this.#all);
    const problem =
      sender < 0 ? this.#disagreement() : `rank ${this.rank} ended without receiving what rank ${sender} sent`;
    if (problem === undefined) return 0;
    console.error(`Error: ${problem}`);
    process.exitCode = 1;
    return 1;
  }
}

let job: Job | null | undefined;

/** The job that this process is a rank of, or null if it is on its own. The first call joins it. */
export function currentJob(): Job | null {
  if (job === undefined) {
    const launched = launchedProcesses();
    job = launched > 1 ? new Job(launched) : null;
  }
  return job;
}
