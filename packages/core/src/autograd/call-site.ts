// Finds the line of a user's program that led to an operation.

/** Enough frames to get from a kernel out through a deep model. */
const STACK_DEPTH = 200;

/** The folder that holds the built packages of this library, where they are not installed under node_modules. */
const PACKAGES = import.meta.url?.match(/^file:\/\/(.*\/)core\/dist\//)?.[1];

/** The stack of the present call. Its text is only made if it is read. */
export function captureCallSite(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_DEPTH;
  const site = new Error("the operation was called here");
  Error.stackTraceLimit = limit;
  return site;
}

function isLibraryFile(location: string): boolean {
  const path = location.replaceAll("\\", "/");
  if (path.startsWith("node:") || path.includes("/node_modules/")) return true;
  return PACKAGES !== undefined && /^[\w-]+\/dist\//.test(path.split(PACKAGES)[1] ?? "");
}

/** The innermost `file:line:column` outside libraries. A bundle holds both in one file, and so has none. */
export function userLineOf(site: Error): string | undefined {
  const locations = Array.from(site.stack?.matchAll(/^\s+at (?:.* \()?(.+:\d+:\d+)\)?$/gm) ?? [], (match) => match[1]);
  if (locations.length === 0 || !isLibraryFile(locations[0])) return undefined;
  return locations.find((location) => !isLibraryFile(location));
}
