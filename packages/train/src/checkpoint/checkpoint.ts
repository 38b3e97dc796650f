import { describe, isPlainObject } from "@x/core/internal";
import { loadSafetensors, loadSafetensorsMetadata, type Source, saveSafetensors } from "@x/core/io";
import { putTogether, snapshot, takeApart } from "./nesting.js";

const FORMAT = "x.checkpoint";
const VERSION = "1";

/** What can take a saved state: a module, optimizer, scheduler, loader or generator, or objects and arrays of them. */
export type Restorable =
  | { stateDict(): unknown; loadStateDict(state: never): unknown }
  | { getState(): unknown; setState(state: never): unknown }
  | readonly Restorable[]
  | { readonly [name: string]: Restorable };

/**
 * Saves nested state as one safetensors file, which is replaced atomically. A module, optimizer, scheduler, loader or
 * generator stands for its state. All else must be tensors, numbers, strings, booleans, arrays and plain objects.
 */
export async function saveCheckpoint(path: string | URL, state: Readonly<Record<string, unknown>>): Promise<void> {
  const op = "saveCheckpoint";
  if (!isPlainObject(state))
    throw new TypeError(`${op}: expected an object such as { model, optimizer }, got ${describe(state)}`);
  const [outline, tensors] = takeApart(op, state);
  const metadata = { format: FORMAT, version: VERSION, state: JSON.stringify(outline) };
  await saveSafetensors(path, Object.fromEntries(tensors), { metadata });
}

/** Whether a safetensors file was written by `saveCheckpoint`. */
export async function isCheckpoint(source: Source): Promise<boolean> {
  return (await loadSafetensorsMetadata(source)).format === FORMAT;
}

function restore(target: unknown, saved: unknown, path: readonly string[]): void {
  const place = describe(path.join("."));
  if (saved === undefined) throw new Error(`it has no state for ${place}`);
  const { loadStateDict, setState } = Object(target);
  const write = loadStateDict ?? setState;
  if (typeof write === "function") write.call(target, saved);
  else if (Array.isArray(target) || isPlainObject(target)) {
    for (const [key, part] of Object.entries(target)) restore(part, Object(saved)[key], [...path, key]);
  } else throw new TypeError(`${describe(target)} at ${place} cannot take a state; read that from the result`);
}

/** Gives each part of `into` its state. If one refuses, all keep what they had. */
export function restoreAll(op: string, into: Restorable, saved: unknown): void {
  const before = snapshot(op, into);
  try {
    restore(into, saved, []);
  } catch (cause) {
    try {
      restore(into, before, []);
    } catch {
      // This stops at the part that cannot take a state at all, and those after it were never changed.
    }
    throw new Error(`${op}: the checkpoint does not fit: ${(cause as Error).message}`, { cause });
  }
}

/** Reads what `saveCheckpoint` saved, and restores the objects in `into` from the states of the same names. */
export async function loadCheckpoint<State = Record<string, unknown>>(
  source: Source,
  into: Readonly<Record<string, Restorable>> = {},
): Promise<State> {
  const op = "loadCheckpoint";
  if (!isPlainObject(into))
    throw new TypeError(`${op}: expected an object such as { model, optimizer }, got ${describe(into)}`);
  const { format, version, state } = await loadSafetensorsMetadata(source);
  const name = source instanceof Uint8Array ? "the file" : String(source);
  if (format !== FORMAT)
    throw new TypeError(`${op}: ${name} was not saved by saveCheckpoint; read it with loadSafetensors`);
  if (version !== VERSION)
    throw new RangeError(`${op}: ${name} has format version ${version}, and this release reads ${VERSION}`);
  const tensors = new Map(Object.entries(await loadSafetensors(source)));
  let saved: unknown;
  try {
    saved = putTogether(JSON.parse(state), tensors);
  } catch (cause) {
    throw new Error(`${op}: ${name} is damaged: ${(cause as Error).message}`, { cause });
  }
  restoreAll(op, into, saved);
  return saved as State;
}
