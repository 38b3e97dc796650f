import { type PassThrough, Readable } from "node:stream";
import { describe, readOptions } from "../../checks/options.js";
import type { Tensor } from "../../tensor/tensor.js";
import { writeAtomically } from "../atomic-write.js";
import type { ExpansionOptions } from "../byte-reader.js";
import { adviseSelection, checkSelected, readSelection, type SelectionOptions } from "../selection.js";
import { readSource, type Source, toPath } from "../source.js";
import { namedTensors } from "../write-tensor.js";
import { checkEntryCount, readZip, type ZipEntry } from "../zip-reader.js";
import { encodeNpy, readNpy } from "./npy.js";

const SUFFIX = ".npy";
/** A fixed date makes the same tensors give the same bytes. */
const ENTRY_DATE = { mtime: new Date(1980, 0, 1), forceDosTimestamp: true };
/** What zip tools and NumPy would take for a path outside the archive, or would change. */
const UNSAFE_NAME = /^(\/|[a-z]:)|(^|\/)\.\.\/|[\\\0]/i;

/** The options of `saveNpz`. */
export interface SaveNpzOptions {
  /** Whether to deflate the arrays, as `numpy.savez_compressed` does. Default: false. */
  compress?: boolean;
}

function nameOf(path: string): string {
  return path.slice(0, -SUFFIX.length);
}

async function readArrays(members: readonly [string, ZipEntry][]): Promise<Record<string, Tensor>> {
  const tensors: [string, Tensor][] = [];
  for (const [path, entry] of members) {
    if (!path.endsWith(SUFFIX)) throw new Error(`the archive holds ${describe(path)}, which is not a .npy file`);
    tensors.push([nameOf(path), await entry.read(readNpy)]);
  }
  return Object.fromEntries(tensors);
}

/** Reads the arrays of an archive whose names `isWanted`. */
export function readNpz(
  op: string,
  source: Source,
  limits: ExpansionOptions,
  isWanted: (name: string) => boolean,
): Promise<Record<string, Tensor>> {
  return readSource(op, source, ["npz", "zip"], async (file) => {
    const members = [...(await readZip(file, limits))];
    return readArrays(members.filter(([path]) => !path.endsWith(SUFFIX) || isWanted(nameOf(path))));
  });
}

/** The arrays of a NumPy `.npz` archive, by name. */
export async function loadNpz(
  source: Source,
  options?: ExpansionOptions & SelectionOptions,
): Promise<Record<string, Tensor>> {
  const op = "loadNpz";
  const { only, ...limits } = readOptions(op, options, { maxBytes: undefined, only: undefined });
  const selection = readSelection(op, only);
  const isWanted = (path: string): boolean => !selection || (path.endsWith(SUFFIX) && selection.has(nameOf(path)));
  return readSource(op, source, ["npz", "zip"], async (file) => {
    const members = await readZip(file, limits, isWanted);
    const arrayPaths = [...members.keys()].filter((path) => path.endsWith(SUFFIX));
    checkSelected(selection, arrayPaths.map(nameOf));
    const reading = readArrays([...members].filter(([path]) => isWanted(path)));
    return members.size > 1 && arrayPaths.length > 0 ? reading.catch(adviseSelection) : reading;
  });
}

async function* zipChunks(
  files: readonly { path: string; size: number; chunks: Iterable<Buffer> }[],
  compress: boolean,
): AsyncGenerator<Buffer> {
  const { default: yazl } = await import("yazl");
  const archive = new yazl.ZipFile();
  const output = archive.outputStream as PassThrough;
  const fail = (error: Error): unknown => output.destroy(error);
  archive.on("error", fail);
  for (const { path, size, chunks } of files) {
    archive.addReadStreamLazy(path, { ...ENTRY_DATE, size, compress }, (supply) =>
      supply(null, Readable.from(chunks, { objectMode: false }).on("error", fail)),
    );
  }
  archive.end();
  yield* output;
}

/** Saves tensors as a NumPy `.npz` archive, with the values that they have at the call. It is replaced atomically. */
export async function saveNpz(
  path: string | URL,
  tensors: Readonly<Record<string, Tensor>>,
  options?: SaveNpzOptions,
): Promise<void> {
  const op = "saveNpz";
  const target = toPath(op, path);
  const { compress } = readOptions(op, options, { compress: false });
  const entries = namedTensors(op, tensors);
  checkEntryCount(op, entries.length);
  const files = entries.map(([name, tensor]) => {
    if (UNSAFE_NAME.test(name) || Buffer.byteLength(name + SUFFIX) >= 2 ** 16) {
      throw new TypeError(`${op}: ${describe(name)} cannot name a file in a zip archive`);
    }
    return { path: name + SUFFIX, ...encodeNpy(`${op}: ${describe(name)}`, tensor) };
  });
  await writeAtomically(op, target, zipChunks(files, compress));
}
