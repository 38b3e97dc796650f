import { join } from "node:path";
import { isPlainObject } from "../checks/options.js";
import { withTemporaries } from "../dispatch/temporaries.js";
import { rangeReader } from "../io/byte-reader.js";
import { inContext } from "../io/errors.js";
import { readTensor } from "../io/read-tensor.js";
import { readSource } from "../io/source.js";
import { readPickle } from "../io/torch/load.js";
import { tensor } from "../ops/creation/from-data.js";
import { cat } from "../ops/indexing/join.js";
import { Tensor } from "../tensor/tensor.js";
import { numberedClasses, readClassNames } from "./classes.js";
import { type Folder, findFile } from "./folder.js";
import type { DataSplit, LoadedDataset } from "./splits.js";

const OP = "loadDataset";
const IMAGE_SHAPE = [3, 32, 32];
/** A label, then the red, green and blue planes. */
const RECORD_BYTES = 1 + 3 * 32 * 32;
const BATCH_NAMES = [...[1, 2, 3, 4, 5].map((batch) => `data_batch_${batch}`), "test_batch"];

/** The binary batches of the whole dataset. */
export const CIFAR_BATCHES = BATCH_NAMES.map((name) => `${name}.bin`);

/** The folder in which torchvision keeps the Python version. */
export const CIFAR_PYTHON_FOLDER = "cifar-10-batches-py";

/** The classes of CIFAR-10. */
export const CIFAR_CLASSES = ["airplane", "automobile", "bird", "cat", "deer", "dog", "frog", "horse", "ship", "truck"];

function readRecords(path: string): Promise<Tensor> {
  return readSource(OP, path, [], async (file) => {
    if (file.size === 0 || file.size % RECORD_BYTES !== 0) {
      throw new Error(
        `the file is cut short or not CIFAR-10: ${file.size} bytes are not whole records of ${RECORD_BYTES}`,
      );
    }
    return readTensor(rangeReader(file), [file.size / RECORD_BYTES, RECORD_BYTES], "uint8");
  });
}

/** A pickled batch as the records of a binary one. */
function readPickledRecords(path: string): Promise<Tensor> {
  return readSource(OP, path, ["pickle"], async (file) => {
    const batch = await readPickle(file);
    const { data, labels } = isPlainObject(batch) ? batch : ({} as Record<string, unknown>);
    if (!(data instanceof Tensor) || data.dtype !== "uint8" || data.ndim !== 2 || data.shape[1] !== RECORD_BYTES - 1) {
      throw new Error(`this is not a CIFAR-10 batch: its "data" is not a uint8 array of ${RECORD_BYTES - 1} columns`);
    }
    const list = labels instanceof Tensor && labels.ndim === 1 ? labels.toArray() : labels;
    const isByte = (label: unknown): boolean => typeof label === "number" && label === (label & 0xff);
    if (!Array.isArray(list) || list.length === 0 || list.length !== data.shape[0] || !list.every(isByte)) {
      throw new Error('this is not a CIFAR-10 batch: its "labels" are not one class number for each image');
    }
    const records = cat([tensor(Uint8Array.from(list as number[]), { shape: [list.length, 1] }), data], 1);
    data.dispose();
    return records;
  });
}

function readPickledNames(path: string): Promise<string[]> {
  return readSource("the names of the classes", path, ["pickle"], async (file) => {
    const meta = await readPickle(file);
    const names = isPlainObject(meta) ? meta.label_names : undefined;
    const isText = (name: unknown): boolean => typeof name === "string" || name instanceof Uint8Array;
    if (!Array.isArray(names) || !names.every(isText)) throw new Error('its "label_names" are not a list of strings');
    return names.map((name) => Buffer.from(name as string).toString());
  });
}

/** The two forms in which CIFAR-10 is published. */
const VERSIONS = [
  { suffix: ".bin", namesFile: /^batches\.meta\.txt$/, readRecords, readNames: readClassNames },
  { suffix: "", namesFile: /^batches\.meta$/, readRecords: readPickledRecords, readNames: readPickledNames },
];

type Version = (typeof VERSIONS)[number];

function isBatch(name: string, { suffix }: Version): boolean {
  return name.endsWith(suffix) && /^(data_batch_\d+|test_batch)$/.test(name.slice(0, name.length - suffix.length));
}

function isWhole({ files }: Folder, { suffix }: Version): boolean {
  return BATCH_NAMES.every((name) => files.includes(name + suffix));
}

/** Whether a folder has all the batches of either version. */
export function hasAllCifarBatches(folder: Folder): boolean {
  return VERSIONS.some((version) => isWhole(folder, version));
}

async function readSplit(folder: string, names: readonly string[], version: Version): Promise<DataSplit> {
  const batches: Tensor[] = [];
  for (const name of names) batches.push(await version.readRecords(join(folder, name)));
  const [inputs, targets] = withTemporaries(() => [
    cat(batches.map((records) => records.narrow(1, 1, RECORD_BYTES - 1))).reshape([-1, ...IMAGE_SHAPE]),
    cat(batches.map((records) => records.select(1, 0))).to("int64"),
  ]);
  for (const records of batches) records.dispose();
  return { inputs, targets };
}

/** Reads a folder of CIFAR-10's binary or Python batches. Gives undefined if it has none. */
export async function readCifarFolder(folder: Folder): Promise<LoadedDataset | undefined> {
  const { path, files } = folder;
  const version =
    VERSIONS.find((candidate) => isWhole(folder, candidate)) ??
    VERSIONS.find((candidate) => files.some((name) => isBatch(name, candidate)));
  if (!version) return undefined;
  const testBatch = `test_batch${version.suffix}`;
  const trainBatches = files.filter((name) => isBatch(name, version) && name !== testBatch);
  if (trainBatches.length === 0 || !files.includes(testBatch)) {
    const lacking = trainBatches.length === 0 ? BATCH_NAMES[0] + version.suffix : testBatch;
    throw new Error(`${OP}: ${path} has CIFAR-10 batches but lacks ${lacking}`);
  }
  const train = await readSplit(path, trainBatches, version);
  const test = await readSplit(path, [testBatch], version);
  return inContext(`${OP}: ${path}`, async () => {
    const namesFile = findFile(folder, version.namesFile);
    const classes = numberedClasses([train, test], namesFile ? await version.readNames(namesFile) : CIFAR_CLASSES);
    return { train, test, classes };
  });
}
