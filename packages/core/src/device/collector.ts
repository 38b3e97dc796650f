import { loadAddon } from "@x/native";

/** V8's `gc`: a full collection without an argument. */
export type Collector = (options?: { type: "minor" }) => void;

/** Gets `gc` without asking users for a command-line flag, and leaves the flag as it was. */
function exposeCollector(): Collector {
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
      return fetch() as Collector;
    } finally {
      setFlagsFromString("--no-expose-gc");
    }
  });
}

let collect: Collector | undefined;

/** V8's `gc`, fetched on first use. */
export function collector(): Collector {
  collect ??= exposeCollector();
  return collect;
}

/** The bytes of long-lived JavaScript objects, which a full collection has to visit. */
export function heapBytes(): number {
  const spaces = process.getBuiltinModule("node:v8").getHeapSpaceStatistics();
  return spaces.reduce((bytes, space) => bytes + (space.space_name.startsWith("new_") ? 0 : space.space_used_size), 0);
}
