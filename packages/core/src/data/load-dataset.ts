import { stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { readOptions } from "../checks/options.js";
import { checkChoice } from "../checks/values.js";
import type { ExpansionOptions } from "../io/byte-reader.js";
import { inContext, listNames } from "../io/errors.js";
import { identifyKind } from "../io/file-kind.js";
import { readHead, readSource, toPath } from "../io/source.js";
import { CATALOGUE, findNamed, type NamedDataset } from "./catalogue.js";
import { readCifarFolder } from "./cifar.js";
import { readCsv } from "./csv/load.js";
import { CSV_DEFAULTS, type CsvOptions } from "./csv/options.js";
import { type Folder, listFolder } from "./folder.js";
import { readIdxFolder } from "./idx.js";
import { readImageFolder } from "./images/folder.js";
import type { ImageOptions } from "./images/options.js";
import { FOLDER_DEFAULTS } from "./images/options.js";
import { readKerasArchive } from "./keras.js";
import { locate } from "./named.js";
import { checkFraction, holdOut, type LoadedDataset, TASKS, type Task } from "./splits.js";

const OP = "loadDataset";

/** The options of `loadDataset`. Those of `loadCsv` apply to a CSV file, and those of `loadImage` to an image folder. */
export interface DatasetOptions extends CsvOptions, ImageOptions, ExpansionOptions {
  /** Leaves out an image that cannot be read, with a warning that names it, in place of throwing. Default: false. */
  skipDamaged?: boolean;
  /** The folder to look for a named dataset in first, and to download it to. Default: the user's cache. */
  root?: string | URL;
  /** Whether a named dataset that is nowhere on the machine may be downloaded. Default: true. */
  download?: boolean;
  /** The address of a folder to download from instead. Default: `X_DATASET_MIRROR`, or else the dataset's own. */
  mirror?: string | URL;
  /** The share of each class to test on, where the data has no test split. Default: 0.2. */
  testFraction?: number;
}

type Settings = DatasetOptions & { task: Task; download: boolean; testFraction: number };

const DEFAULTS = {
  ...CSV_DEFAULTS,
  ...FOLDER_DEFAULTS,
  maxBytes: undefined,
  root: undefined,
  download: true,
  mirror: undefined,
} as const;

async function readNamed(dataset: NamedDataset, settings: Settings): Promise<LoadedDataset> {
  const root = settings.root === undefined ? undefined : toPath(`${OP}: root`, settings.root);
  const mirror = settings.mirror?.toString() ?? (process.env.X_DATASET_MIRROR || undefined);
  const folder = await locate(dataset, { root, mirror, download: settings.download });
  const loaded = dataset.format === "idx" ? readIdxFolder(folder, settings, dataset.classes) : readCifarFolder(folder);
  return loaded as Promise<LoadedDataset>;
}

/** A folder, then those in it where torchvision and CIFAR-10's archive keep the files. */
async function foldersToTry(folder: Folder): Promise<Folder[]> {
  const inner = (parent: Folder, keep: (name: string) => boolean): Promise<Folder[]> =>
    Promise.all(parent.folders.filter(keep).map((name) => listFolder(join(parent.path, name))));
  const named = await inner(folder, (name) => findNamed(name) !== undefined || name.startsWith("cifar-10-batches"));
  // The two versions of CIFAR-10 are one dataset.
  if (named.length > 1 && !named.every(({ path }) => basename(path).startsWith("cifar-10-batches"))) {
    const names = listNames(named.map(({ path }) => basename(path)));
    throw new Error(`${OP}: ${folder.path} holds several datasets (${names}); give the path of one`);
  }
  const parents = [folder, ...named];
  return [...parents, ...(await Promise.all(parents.map((parent) => inner(parent, (name) => name === "raw")))).flat()];
}

async function readFolder(path: string, settings: Settings): Promise<LoadedDataset> {
  const folder = await inContext(OP, () => listFolder(path));
  for (const candidate of await foldersToTry(folder)) {
    const loaded = (await readIdxFolder(candidate, settings)) ?? (await readCifarFolder(candidate));
    if (loaded) return loaded;
  }
  const images = await readImageFolder(folder, settings);
  if (images) return images;
  throw new Error(
    `${OP}: ${path} has no IDX files, CIFAR-10 batches or subfolders of images, one a class; ` +
      `it holds ${listNames([...folder.folders, ...folder.files]) || "nothing"}`,
  );
}

async function readSingleFile(path: string, settings: Settings): Promise<LoadedDataset> {
  if (/idx\d[-_.]ubyte|_batch(_\d+)?\.bin$|^(data_batch_\d+|test_batch)$/i.test(basename(path))) {
    throw new Error(`${OP}: ${path} is one file of a dataset; give its folder, ${dirname(path)}`);
  }
  const kind = await readSource(OP, path, [], async (file) => identifyKind(await readHead(file)));
  if (kind === "npz" || /\.npz$/i.test(path)) return readKerasArchive(path, settings);
  const { classes, columns, ...samples } = await readCsv(OP, path, settings);
  return { ...holdOut(samples, classes, settings.testFraction), classes, columns };
}

/**
 * Loads a whole dataset into memory. A name is "MNIST", "FashionMNIST" or "CIFAR10". A path is a folder of IDX files,
 * of CIFAR-10's batches or of images with one subfolder a class, or else a Keras-style `.npz` or a CSV file.
 */
export async function loadDataset(nameOrPath: string | URL, options?: DatasetOptions): Promise<LoadedDataset> {
  const path = toPath(OP, nameOrPath, "a dataset's name or path");
  const settings: Settings = readOptions(OP, options, DEFAULTS);
  checkChoice(OP, "task", settings.task, TASKS);
  checkFraction(OP, "testFraction", settings.testFraction);
  const named = findNamed(path);
  if (named) return readNamed(named, settings);
  const stats = await stat(path).catch((cause) => {
    const names = CATALOGUE.map(({ name }) => name).join(", ");
    const fault = cause.code === "ENOENT" ? `${path} is neither a file, a folder nor one of ${names}` : cause.message;
    throw Object.assign(new Error(`${OP}: ${fault}`, { cause }), { code: cause.code });
  });
  return stats.isDirectory() ? readFolder(path, settings) : readSingleFile(path, settings);
}
