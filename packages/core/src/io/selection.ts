import { nearestName } from "../checks/nearest-name.js";
import { describe } from "../checks/options.js";
import { listNames } from "./errors.js";

/** The options of the readers whose files hold tensors by name. */
export interface SelectionOptions {
  /** The names to read, all of which must be there. The others may be of any kind. Default: all. */
  only?: readonly string[];
}

/** The names that are wanted, or undefined for all. */
export type Selection = ReadonlySet<string> | undefined;

/** What the error for one unreadable member adds. */
export const SELECTION_ADVICE = "pass { only: [names] } to read the others";

/** Checks the option `only`. */
export function readSelection(op: string, only: unknown): Selection {
  if (only === undefined) return undefined;
  if (Array.isArray(only) && Array.from(only).every((name) => typeof name === "string")) return new Set(only);
  throw new TypeError(`${op}: only must be an array of names, got ${describe(only)}`);
}

/** Throws unless every selected name is `present`. */
export function checkSelected(selection: Selection, present: readonly string[]): void {
  const known = new Set(present);
  const missing = [...(selection ?? [])].find((name) => !known.has(name));
  if (missing === undefined) return;
  const nearest = nearestName(missing, present);
  const hint = nearest ? `did you mean ${describe(nearest)}?` : `it holds ${listNames(present) || "nothing"}`;
  throw new RangeError(`the file has no tensor named ${describe(missing)}; ${hint}`);
}

/** Throws `error` again, with the advice to read the other members. */
export function adviseSelection(error: NodeJS.ErrnoException): never {
  // An error of the operating system would hit them too.
  if (error.code === undefined) error.message += `; ${SELECTION_ADVICE}`;
  throw error;
}
