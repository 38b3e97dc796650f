import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { listNames } from "../../io/errors.js";
import { tensor } from "../../ops/creation/from-data.js";
import { countElements, formatShape } from "../../tensor/shape.js";
import { allocate } from "../../tensor/tensor.js";
import { sortClasses } from "../classes.js";
import { type Folder, listFolder } from "../folder.js";
import { type DataSplit, holdOut, type LoadedDataset } from "../splits.js";
import { checkImageOptions, decodeImage, type ImageOptions, uprightSize, withImage } from "./load.js";

const OP = "loadDataset";
/** Other kinds of image count too, so that they are reported rather than left out without a word. */
const IMAGE_NAME = /\.(png|jpe?g|jpe|jfif|gif|bmp|webp|tiff?|hei[cf]|avif)$/i;
const TRAIN_NAME = /^train(ing)?$/i;
/** In order of preference. */
const TEST_NAMES = [/^test(ing)?$/i, /^val(id(ation)?)?$/i];
/** The most that images may take at a size that the user did not choose. */
const MAX_DEFAULT_BYTES = 2 ** 32;

/** The paths of the images of each class. */
type ClassFiles = Map<string, string[]>;

async function findImages(path: string, ancestors: readonly string[] = []): Promise<string[]> {
  const real = await realpath(path);
  if (ancestors.includes(real)) return [];
  const { files, folders } = await listFolder(path);
  const found = [files.filter((name) => IMAGE_NAME.test(name)).map((name) => join(path, name))];
  for (const name of folders) found.push(await findImages(join(path, name), [...ancestors, real]));
  return found.flat();
}

async function findClasses(path: string): Promise<ClassFiles> {
  const classes: ClassFiles = new Map();
  for (const name of (await listFolder(path)).folders) {
    const images = await findImages(join(path, name));
    // macOS decomposes the accented letters in names.
    if (images.length > 0) classes.set(name.normalize(), [...(classes.get(name.normalize()) ?? []), ...images]);
  }
  return classes;
}

/** The commonest size, or the median of those that are equally common; and 3 channels unless all images are grey. */
async function commonShape(paths: readonly string[]): Promise<number[]> {
  const tally = new Map<string, { size: number[]; count: number }>();
  let [channels, most] = [1, 0];
  for (const path of paths) {
    const image = await withImage(OP, path, async (inspected) => inspected);
    const size = uprightSize(image);
    const count = (tally.get(`${size}`)?.count ?? 0) + 1;
    tally.set(`${size}`, { size, count });
    most = Math.max(most, count);
    if (!image.isGrey) channels = 3;
  }
  const commonest = [...tally.values()].filter(({ count }) => count === most).map(({ size }) => size);
  return [channels, ...commonest.sort((a, b) => countElements(a) - countElements(b))[(commonest.length - 1) >> 1]];
}

async function chooseShape(paths: readonly string[], options: ImageOptions): Promise<number[]> {
  const { size, channels } = checkImageOptions(OP, options);
  if (size && channels) return [channels, ...size];
  const [commonChannels, ...commonSize] = await commonShape(paths);
  const shape = [channels ?? commonChannels, ...(size ?? commonSize)];
  if (size || paths.length * countElements(shape) <= MAX_DEFAULT_BYTES) return shape;
  throw new RangeError(
    `${OP}: ${paths.length} images of ${formatShape(shape)} take over 4 GiB; choose a size with the option size`,
  );
}

async function readSplit(files: ClassFiles, classes: readonly string[], shape: readonly number[]): Promise<DataSplit> {
  const samples = classes.flatMap((name, label) => (files.get(name) ?? []).map((path) => ({ path, label })));
  const inputs = allocate([samples.length, ...shape], "uint8");
  for (const [position, { path }] of samples.entries()) {
    const image = await withImage(OP, path, (encoded) => decodeImage(encoded, shape));
    inputs.select(0, position).copy_(image);
    image.dispose();
  }
  return {
    inputs,
    targets: tensor(
      samples.map(({ label }) => label),
      { dtype: "int64" },
    ),
  };
}

/** The images of `train` and of `test` or `val` where the folder has those, and otherwise all of them as one split. */
async function findSplits({ path, folders }: Folder): Promise<[train: ClassFiles, test?: ClassFiles]> {
  const trainName = folders.find((name) => TRAIN_NAME.test(name));
  const train = trainName === undefined ? undefined : await findClasses(join(path, trainName));
  // A `train` with no subfolders is a class, of locomotives.
  if (!train?.size) return [await findClasses(path)];
  for (const name of TEST_NAMES.flatMap((pattern) => folders.filter((folder) => pattern.test(folder)))) {
    const test = await findClasses(join(path, name));
    const unknown = [...test.keys()].filter((label) => !train.has(label));
    if (unknown.length > 0)
      throw new Error(`${OP}: ${join(path, name)} has classes that ${trainName} lacks: ${listNames(unknown)}`);
    if (test.size > 0) return [train, test];
  }
  return [train];
}

/** Reads a folder with one subfolder of images a class. Gives undefined if it has no such images. */
export async function readImageFolder(
  folder: Folder,
  options: ImageOptions & { testFraction: number },
): Promise<LoadedDataset | undefined> {
  const [trainFiles, testFiles] = await findSplits(folder);
  if (trainFiles.size === 0) return undefined;
  const classes = sortClasses(trainFiles.keys());
  const shape = await chooseShape([...trainFiles.values(), ...(testFiles?.values() ?? [])].flat(), options);
  const train = await readSplit(trainFiles, classes, shape);
  if (testFiles) return { train, test: await readSplit(testFiles, classes, shape), classes };
  return { ...holdOut(train, classes, options.testFraction), classes };
}
