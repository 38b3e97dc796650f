import { readOptions } from "../../checks/options.js";
import type { DType } from "../../device/dtype.js";
import { inContext } from "../../io/errors.js";
import { toPath } from "../../io/source.js";
import type { Shape } from "../../tensor/shape.js";
import { countElements, formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocate } from "../../tensor/tensor.js";
import { DataLoader } from "../data-loader.js";
import type { Folder } from "../folder.js";
import { listFolder } from "../folder.js";
import type { DataSplit, LoadedDataset } from "../splits.js";
import { checkFraction, holdOut } from "../splits.js";
import type { EncodedImage } from "./decode.js";
import { ImageFiles } from "./image-files.js";
import type { ImageListing } from "./listing.js";
import { listImages } from "./listing.js";
import type { ImageFolderOptions } from "./options.js";
import { FOLDER_DEFAULTS } from "./options.js";
import { ImageReader } from "./reader.js";

/** The most that images may take in memory at a size that the user did not choose. */
const MAX_DEFAULT_BYTES = 2 ** 32;
/** How many files a lazy folder looks at to choose a shape. */
const SAMPLED_FILES = 64;

/** What `openImageFolder` gives. */
export interface ImageFolder {
  train: ImageFiles;
  test: ImageFiles;
  /** The name of each class. */
  classes: string[];
}

/** Turns the failure to read a file into null and one warning, if the options say so. */
function toleranceOf({
  skipDamaged,
}: ImageFolderOptions): <Value>(path: string, reading: Promise<Value>) => Promise<Value | null> {
  const skipped = new Set<string>();
  return (path, reading) =>
    reading.catch((error: Error) => {
      if (!skipDamaged)
        throw Object.assign(error, { message: `${error.message}; the option skipDamaged leaves such files out` });
      if (!skipped.has(path)) process.emitWarning(`${error.message}; it is skipped`, { code: "X_DAMAGED_IMAGE" });
      skipped.add(path);
      return null;
    });
}

type Header = Pick<EncodedImage, "size" | "isGrey">;

/** The commonest size, or the median of those that are equally common. */
function commonSize(headers: readonly Header[]): Shape {
  const tally = new Map<string, { size: Shape; count: number }>();
  let most = 0;
  for (const { size } of headers) {
    const count = (tally.get(`${size}`)?.count ?? 0) + 1;
    tally.set(`${size}`, { size, count });
    most = Math.max(most, count);
  }
  const commonest = [...tally.values()].filter(({ count }) => count === most).map(({ size }) => size);
  return commonest.sort((a, b) => countElements(a) - countElements(b))[(commonest.length - 1) >> 1];
}

/** The files of a listing, in a shape that up to `sampled` of them decide where the options do not. */
async function openListing(
  op: string,
  { train, test }: ImageListing,
  options: ImageFolderOptions,
  sampled: number,
): Promise<[train: ImageFiles, test?: ImageFiles]> {
  const reader = new ImageReader(op, options);
  const tolerating = toleranceOf(options);
  const files = [...train, ...(test ?? [])];
  const step = Math.max(1, Math.ceil(files.length / sampled));
  const inspected = reader.size && reader.channels ? [] : files.filter((_, position) => position % step === 0);
  const found = await Promise.all(
    inspected.map(({ path }) =>
      tolerating(
        path,
        reader.open(path, ({ size, isGrey }) => ({ size, isGrey })),
      ),
    ),
  );
  const headers = found.filter((header) => header !== null);
  if (inspected.length > 0 && headers.length === 0) throw new Error(`${op}: none of the images can be read`);
  // A file that was not looked at may have colour, which must not be lost.
  const isGrey = step === 1 && headers.every((header) => header.isGrey);
  const shape = [reader.channels ?? (isGrey ? 1 : 3), ...(reader.size ?? commonSize(headers))];
  const read = (path: string): Promise<Tensor | null> => tolerating(path, reader.read(path, shape));
  return [new ImageFiles(train, shape, read), test && new ImageFiles(test, shape, read)];
}

async function readAll(files: ImageFiles, dtype: DType): Promise<DataSplit> {
  const inputs = allocate([files.length, ...files.shape], dtype);
  const targets = allocate([files.length], "int64");
  let count = 0;
  for await (const batch of new DataLoader(files, { batchSize: 8 })) {
    const [length] = batch[0].shape;
    inputs.narrow(0, count, length).copy_(batch[0]);
    targets.narrow(0, count, length).copy_(batch[1]);
    count += length;
  }
  return { inputs: inputs.narrow(0, 0, count), targets: targets.narrow(0, 0, count) };
}

/** Reads a folder with one subfolder of images a class into memory. Gives undefined if it has no such images. */
export async function readImageFolder(
  folder: Folder,
  options: ImageFolderOptions & { testFraction: number },
): Promise<LoadedDataset | undefined> {
  const op = "loadDataset";
  const listing = await listImages(op, folder);
  if (listing === undefined) return undefined;
  const [trainFiles, testFiles] = await openListing(op, listing, options, Infinity);
  const count = trainFiles.length + (testFiles?.length ?? 0);
  if (options.size === undefined && count * countElements(trainFiles.shape) > MAX_DEFAULT_BYTES) {
    throw new RangeError(
      `${op}: ${count} images of ${formatShape(trainFiles.shape)} take over 4 GiB; ` +
        "choose a size with the option size, or read them as needed with openImageFolder",
    );
  }
  const { classes } = listing;
  const dtype = options.depth === 16 ? "int32" : "uint8";
  const train = await readAll(trainFiles, dtype);
  if (testFiles) return { train, test: await readAll(testFiles, dtype), classes };
  return { ...holdOut(train, classes, options.testFraction), classes };
}

/**
 * Lists a folder with one subfolder of images a class, as `loadDataset` would split it, but reads each image only when
 * it is asked for. So the folder may exceed memory. Go through it with `for await` and a `DataLoader`.
 */
export async function openImageFolder(path: string | URL, options?: ImageFolderOptions): Promise<ImageFolder> {
  const op = "openImageFolder";
  const settings = readOptions(op, options, FOLDER_DEFAULTS);
  checkFraction(op, "testFraction", settings.testFraction);
  const root = toPath(op, path);
  const listing = await listImages(op, await inContext(op, () => listFolder(root)));
  if (listing === undefined) throw new Error(`${op}: ${root} has no subfolders of images, one a class`);
  const [all, given] = await openListing(op, listing, settings, SAMPLED_FILES);
  const [train, test] = given ? [all, given] : all.holdOut(settings.testFraction);
  return { train, test, classes: listing.classes };
}
