import { join } from "node:path";
import { withTemporaries } from "../dispatch/temporaries.js";
import { rangeReader } from "../io/byte-reader.js";
import { inContext } from "../io/errors.js";
import { readTensor } from "../io/read-tensor.js";
import { readSource } from "../io/source.js";
import { cat } from "../ops/indexing/join.js";
import type { Tensor } from "../tensor/tensor.js";
import { numberedClasses, readClassNames } from "./classes.js";
import { type Folder, findFile } from "./folder.js";
import type { DataSplit, LoadedDataset } from "./splits.js";

const OP = "loadDataset";
const IMAGE_SHAPE = [3, 32, 32];
/** A label, then the red, green and blue planes. */
const RECORD_BYTES = 1 + 3 * 32 * 32;
const TEST_BATCH = "test_batch.bin";
const TRAIN_BATCH = /^data_batch_\d+\.bin$/;

/** The batches of the whole dataset. */
export const CIFAR_BATCHES = [...[1, 2, 3, 4, 5].map((batch) => `data_batch_${batch}.bin`), TEST_BATCH];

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

async function readSplit(folder: string, names: readonly string[]): Promise<DataSplit> {
  const batches: Tensor[] = [];
  for (const name of names) batches.push(await readRecords(join(folder, name)));
  const [inputs, targets] = withTemporaries(() => [
    cat(batches.map((records) => records.narrow(1, 1, RECORD_BYTES - 1))).reshape([-1, ...IMAGE_SHAPE]),
    cat(batches.map((records) => records.select(1, 0))).to("int64"),
  ]);
  for (const records of batches) records.dispose();
  return { inputs, targets };
}

/** Reads a folder of CIFAR-10's binary batches. Gives undefined if it has none. */
export async function readCifarFolder(folder: Folder): Promise<LoadedDataset | undefined> {
  const { path, files } = folder;
  const trainBatches = files.filter((name) => TRAIN_BATCH.test(name));
  if (trainBatches.length === 0 && files.includes("data_batch_1")) {
    throw new Error(`${OP}: ${path} holds CIFAR-10's Python version; use its binary version, cifar-10-binary.tar.gz`);
  }
  if (trainBatches.length === 0 && !files.includes(TEST_BATCH)) return undefined;
  const lacking = trainBatches.length === 0 ? CIFAR_BATCHES[0] : files.includes(TEST_BATCH) ? undefined : TEST_BATCH;
  if (lacking) throw new Error(`${OP}: ${path} has CIFAR-10 batches but lacks ${lacking}`);
  const [train, test] = [await readSplit(path, trainBatches), await readSplit(path, [TEST_BATCH])];
  return inContext(`${OP}: ${path}`, async () => {
    const namesFile = findFile(folder, /^batches\.meta\.txt$/);
    const classes = numberedClasses([train, test], namesFile ? await readClassNames(namesFile) : CIFAR_CLASSES);
    return { train, test, classes };
  });
}
