// How a pickle spells the plain values that have no opcode of their own.

import { malformed, PickledDict, PickledNamespace } from "./pickle-machine.js";

/** Python 2 passed an `OrderedDict` its pairs, and a `Counter` gets a dict. */
function makeDict(contents: unknown = []): PickledDict {
  if (contents instanceof PickledDict) return new PickledDict([...contents.items]);
  if (Array.isArray(contents) && contents.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    return new PickledDict(contents.flat());
  }
  throw malformed("a dict is not made of pairs");
}

function makeList(items: unknown = []): unknown[] {
  if (Array.isArray(items)) return items;
  throw malformed("a collection is not made of a list");
}

/** Protocol 2 spells bytes as a call that encodes a string in Latin-1. */
function makeBytes(content: unknown = ""): Uint8Array {
  if (content instanceof Uint8Array) return content;
  if (typeof content === "string") return Buffer.from(content, "latin1");
  throw malformed("bytes are not made of a string");
}

function makeDevice(type: unknown, index: unknown): string {
  if (typeof type !== "string") throw malformed("a device has no type");
  return typeof index === "number" ? `${type}:${index}` : type;
}

/** A `defaultdict` gets only its factory, which is of no use here. */
export function makeDefaultDict(): PickledDict {
  return new PickledDict();
}

function makeText(text: unknown): string {
  if (typeof text === "string") return text;
  throw malformed("a version or a path is not a string");
}

function pathMaker(separator: string): (...parts: unknown[]) => string {
  // The first part may be a root, which ends in the separator.
  const append = (path: string, part: string): string =>
    path === "" || path.endsWith(separator) ? path + part : path + separator + part;
  return (...parts) => parts.map(makeText).reduce(append, "") || ".";
}

const PATH_SEPARATORS = { PosixPath: "/", PurePosixPath: "/", WindowsPath: "\\", PureWindowsPath: "\\" };

/** What the names of plain values stand for. */
export const CONTAINER_GLOBALS: readonly (readonly [string, unknown])[] = [
  ["torch.Size", makeList],
  ["torch.device", makeDevice],
  ["torch.torch_version.TorchVersion", makeText],
  ["collections.OrderedDict", makeDict],
  ["collections.Counter", makeDict],
  ["builtins.set", makeList],
  ["builtins.frozenset", makeList],
  ["builtins.bytes", makeBytes],
  ["builtins.bytearray", makeBytes],
  ["_codecs.encode", makeBytes],
  ["collections.defaultdict", makeDefaultDict],
  ["collections.deque", (items: unknown) => [...makeList(items)]],
  ["argparse.Namespace", () => new PickledNamespace()],
  ["types.SimpleNamespace", () => new PickledNamespace()],
  ...Object.entries(PATH_SEPARATORS).map(([name, separator]) => [`pathlib.${name}`, pathMaker(separator)] as const),
];
