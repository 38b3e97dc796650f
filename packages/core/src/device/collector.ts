import { loadAddon } from "@x/native";

/** V8's `gc`: a full collection without an argument. */
export type Collector = (options?: { type: "minor" }) => void;

/** Gets `gc` without asking users for a command-line flag, and leaves the flag as it was. */
function exposeCollector(): Collector | undefined {
  // Loaded here, since a short program never collects.
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  const { runInNewContext } = process.getBuiltinModule("node:vm");
  const fetch = (): Collector | undefined => runInNewContext("globalThis.gc");
  // The flag is process-wide, so workers would race on it without the lock.
  return loadAddon().withProcessLock(() => {
    const exposed = fetch();
    if (exposed) return exposed;
    setFlagsFromString("--expose-gc");
    try {
      return fetch();
    } finally {
      setFlagsFromString("--no-expose-gc");
    }
  });
}

/** The collector of Bun's engine, which is not V8. */
function bunCollector(): Collector {
  const { edenGC, gcAndSweep } = process.getBuiltinModule("bun:jsc") as Record<string, () => void>;
  return (options) => (options ? edenGC() : gcAndSweep());
}

function findCollector(): Collector {
  let reason = "";
  try {
    const found = process.versions.bun ? bunCollector() : exposeCollector();
    if (found) return found;
  } catch (error) {
    reason = ` (${(error as Error).message})`;
  }
  // This comes second, since programs often put a function that does nothing in its place.
  if (typeof globalThis.gc === "function") return globalThis.gc as Collector;
  const flag = process.versions.deno ? "--v8-flags=--expose-gc" : "--expose-gc";
  process.emitWarning(
    `@x/core cannot ask this runtime for a garbage collection${reason}, so dead tensors can fill the memory. ` +
      `Start it with ${flag}, or call dispose() on tensors that are no longer needed.`,
  );
  // Blocks are still reclaimed after the collections that the engine makes by itself.
  return () => {};
}

let collect: Collector | undefined;

/** The engine's collector, fetched on first use. Where there is none, a warning says what to do. */
export function collector(): Collector {
  collect ??= findCollector();
  return collect;
}

/** Looks for the collector now, unless this is plain Node, which always has one and would only start more slowly. */
export function checkCollector(): void {
  const { bun, deno, electron } = process.versions;
  if (bun || deno || electron) collector();
}

/** The bytes of long-lived JavaScript objects, which a full collection has to visit. */
export function heapBytes(): number {
  if (process.versions.bun || process.versions.deno) return process.memoryUsage().heapUsed;
  const spaces = process.getBuiltinModule("node:v8").getHeapSpaceStatistics();
  return spaces.reduce((bytes, space) => bytes + (space.space_name.startsWith("new_") ? 0 : space.space_used_size), 0);
}
