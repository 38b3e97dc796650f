// The resident size that the process should stay under: a container's limit, or a lower one of the user's.

import { describe } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";

const UNITS: Readonly<Record<string, number>> = { "": 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30, T: 2 ** 40 };

/** Undefined until `setMemoryLimit` is called or the variable is read. */
let ownLimit: number | undefined;
let containerLimit: number | undefined;

function readVariable(): number {
  const text = process.env.X_MEMORY_LIMIT?.trim();
  if (!text) return Infinity;
  const [, digits, unit = ""] = /^(\d+(?:\.\d+)?) ?([KMGT]?)(?:i?B|i)?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(digits) * UNITS[unit.toUpperCase()]);
  if (bytes > 0) return bytes;
  throw new RangeError(`X_MEMORY_LIMIT must be a size such as 800M or 1.5G, got ${describe(text)}`);
}

/**
 * Sets the resident size of the whole process, in bytes, that this thread collects and gives back memory to stay under.
 * It overrides `X_MEMORY_LIMIT`, and null leaves only a container's limit. Tensors in use are never refused for it.
 */
export function setMemoryLimit(bytes: number | null): void {
  ownLimit = bytes === null ? Infinity : checkInteger("setMemoryLimit", "bytes", bytes, 1);
}

/** The lower of the user's and the container's memory limit, in bytes, or Infinity if there is neither. */
export function getMemoryLimit(): number {
  ownLimit ??= readVariable();
  if (containerLimit === undefined) {
    // Runtimes report "no limit" as nothing, as 0 or as about 2^63.
    const reported = process.constrainedMemory?.();
    containerLimit = Number.isSafeInteger(reported) && reported > 0 ? reported : Infinity;
  }
  return Math.min(ownLimit, containerLimit);
}

/** Has the container's limit read again, since it can change. Reading it each time would cost several system calls. */
export function forgetContainerLimit(): void {
  containerLimit = undefined;
}
