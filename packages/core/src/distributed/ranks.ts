import { describe } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { currentJob } from "./communicator.js";
import { gatherValues } from "./values.js";

/** The number of this process in its job, from 0. Without a launcher it is 0. */
export function rank(): number {
  return currentJob()?.rank ?? 0;
}

/** The number of processes in the job. Without a launcher it is 1. */
export function worldSize(): number {
  return currentJob()?.size ?? 1;
}

/** Waits until every rank has called it. */
export function barrier(): void {
  currentJob()?.meet("barrier()");
}

/** Runs `action`, such as saving a file, on rank 0 alone. Every rank waits for it, and throws if it does. */
export async function onRankZero(action: () => unknown): Promise<void> {
  if (typeof action !== "function") throw new TypeError(`onRankZero: expected a function, got ${describe(action)}`);
  const share = (failure: string | null): string | null => gatherValues("onRankZero()", failure)[0];
  try {
    if (rank() === 0) await action();
  } catch (error) {
    share(error instanceof Error ? error.message : describe(error));
    throw error;
  }
  const failure = share(null);
  if (failure !== null) throw new Error(`on rank 0: ${failure}`);
}

/** Returns `value`, or throws unless it is a rank of this job. */
export function checkRank(op: string, name: string, value: number): number {
  if (checkInteger(op, name, value, 0) < worldSize()) return value;
  throw new RangeError(`${op}: ${name} must be a rank below ${worldSize()}, got ${value}`);
}

/** This rank's stretch of `count` things in `parts` that differ by at most one. Further ranks repeat the parts. */
export function shareOf(count: number, parts: number = worldSize()): [start: number, length: number] {
  const [least, extra, part] = [Math.floor(count / parts), count % parts, rank() % parts];
  return [part * least + Math.min(part, extra), least + Number(part < extra)];
}
