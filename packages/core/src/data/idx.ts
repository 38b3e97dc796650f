import { createGunzip } from "node:zlib";
import type { DType } from "../device/dtype.js";
import {
  type ByteReader,
  CHUNK_BYTES,
  checkExpansion,
  type ExpansionOptions,
  MAX_DEFLATE_RATIO,
  rangeChunks,
  rangeReader,
  take,
  withInflated,
} from "../io/byte-reader.js";
import { inContext, listNames } from "../io/errors.js";
import { identifyKind } from "../io/file-kind.js";
import { readTensor, storedBytes } from "../io/read-tensor.js";
import { readHead, readSource } from "../io/source.js";
import { checkShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import { splitFromArrays } from "./arrays.js";
import { numberedClasses, readClassNames } from "./classes.js";
import { type Folder, findFile } from "./folder.js";
import { checkSplits, type LoadedDataset, type Task } from "./splits.js";

const OP = "loadDataset";

const ELEMENT_TYPES: Readonly<Record<number, DType | undefined>> = {
  8: "uint8",
  9: "int8",
  11: "int16",
  12: "int32",
  13: "float32",
  14: "float64",
};

/** The four files of a dataset, by their usual names and the patterns that accept renamed and prefixed ones. */
const PARTS: Readonly<Record<string, RegExp>> = {
  "train-images-idx3-ubyte": /train[-_.]images[-_.]idx\d[-_.]\w+(\.gz)?$/i,
  "train-labels-idx1-ubyte": /train[-_.]labels[-_.]idx\d[-_.]\w+(\.gz)?$/i,
  "t10k-images-idx3-ubyte": /(t10k|test)[-_.]images[-_.]idx\d[-_.]\w+(\.gz)?$/i,
  "t10k-labels-idx1-ubyte": /(t10k|test)[-_.]labels[-_.]idx\d[-_.]\w+(\.gz)?$/i,
};

async function readHeader(reader: ByteReader): Promise<[shape: number[], type: DType]> {
  const magic = await take(reader, 4);
  const type = ELEMENT_TYPES[magic[2]];
  if (magic.readUInt16BE() !== 0 || !type)
    throw new Error(`this is not an IDX file: it starts with 0x${magic.toString("hex")}`);
  const sizes = await take(reader, 4 * magic[3]);
  const shape = Array.from({ length: magic[3] }, (_, dim) => sizes.readUInt32BE(4 * dim));
  return [checkShape("the header", shape), type];
}

/** Reads an IDX file, gzipped or not, whatever its name says. */
function readIdx(path: string, limits: ExpansionOptions): Promise<Tensor> {
  return readSource(OP, path, ["gzip"], async (file) => {
    if (identifyKind(await readHead(file)) === "gzip") {
      const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
      return withInflated(rangeChunks(file, 0, file.size), gunzip, file.size * MAX_DEFLATE_RATIO, async (reader) => {
        const [shape, type] = await readHeader(reader);
        checkExpansion(file, storedBytes(shape, type), limits);
        const tensor = await readTensor(reader, shape, type, "big");
        await reader.expectEnd();
        return tensor;
      });
    }
    const reader = rangeReader(file);
    const tensor = await readTensor(reader, ...(await readHeader(reader)), "big");
    if (reader.remaining > 0) throw new Error(`the file has ${reader.remaining} more bytes than its header declares`);
    return tensor;
  });
}

function findPart(folder: Folder, pattern: RegExp): string | undefined {
  const matches = folder.files.filter((name) => pattern.test(name));
  const stems = new Set(matches.map((name) => name.toLowerCase().replace(/\.gz$/, "").replace(/[_.]/g, "-")));
  if (stems.size > 1) throw new Error(`${OP}: ${folder.path} holds several datasets: ${listNames(matches)}`);
  return findFile(folder, pattern);
}

/** The usual names of the IDX files that a folder lacks. */
export function missingIdxFiles(folder: Folder): string[] {
  return Object.keys(PARTS).filter((name) => !findPart(folder, PARTS[name]));
}

/** Reads a folder of IDX files, whose classes are `names` or those in `classes.txt`. Gives undefined if it has none. */
export async function readIdxFolder(
  folder: Folder,
  options: ExpansionOptions & { task: Task; encoding?: string },
  names?: readonly string[],
): Promise<LoadedDataset | undefined> {
  const missing = missingIdxFiles(folder);
  if (missing.length === Object.keys(PARTS).length) return undefined;
  if (missing.length > 0) throw new Error(`${OP}: ${folder.path} has IDX files but lacks ${missing.join(" and ")}`);
  const paths = Object.values(PARTS).map((pattern) => findPart(folder, pattern) as string);
  const arrays = await Promise.all(paths.map((path) => readIdx(path, options)));
  return inContext(`${OP}: ${folder.path}`, async () => {
    const [train, test] = [0, 2].map((first) => splitFromArrays(arrays[first], arrays[first + 1], options.task));
    checkSplits(train, test);
    if (options.task === "regression") return { train, test, classes: [] };
    const namesFile = findFile(folder, /^classes\.txt$/i);
    const classNames = names ?? (namesFile ? await readClassNames(namesFile, options.encoding) : undefined);
    return { train, test, classes: numberedClasses([train, test], classNames) };
  });
}
