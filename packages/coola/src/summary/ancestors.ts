import { isObject } from "@x/core/internal";
import { MAX_NESTING, RecursionError } from "../recursion-error.js";

/** What stands for a value that contains itself. */
export const CIRCULAR = "[Circular]";

// Summarizers pass on nothing but the depth, and they are synchronous, so the open values are kept here.
const ancestors = new Set<unknown>();

/** Whether `value` is being summarized further up. */
export function isAncestor(value: unknown): boolean {
  return ancestors.has(value);
}

/** Runs `body`, which summarizes the parts of `value`. */
export function within(value: unknown, body: () => string): string {
  if (!isObject(value) || ancestors.has(value)) return body();
  if (ancestors.size >= MAX_NESTING)
    throw new RecursionError(`summarize: the data is nested more than ${MAX_NESTING} deep`);
  ancestors.add(value);
  try {
    return body();
  } finally {
    ancestors.delete(value);
  }
}
