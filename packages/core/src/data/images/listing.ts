// Finds the images of a folder that has one subfolder a class.

import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { listNames } from "../../io/errors.js";
import { sortClasses } from "../classes.js";
import type { Folder } from "../folder.js";
import { listFolder } from "../folder.js";
import { IMAGE_NAME } from "./names.js";

const TRAIN_NAME = /^train(ing)?$/i;
/** In order of preference. */
const TEST_NAMES = [/^test(ing)?$/i, /^val(id(ation)?)?$/i];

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

/** The images of `train` and of `test` or `val` where the folder has those, and otherwise all of them as one split. */
async function findSplits(op: string, { path, folders }: Folder): Promise<[train: ClassFiles, test?: ClassFiles]> {
  const trainName = folders.find((name) => TRAIN_NAME.test(name));
  const train = trainName === undefined ? undefined : await findClasses(join(path, trainName));
  // A `train` with no subfolders is a class, of locomotives.
  if (!train?.size) return [await findClasses(path)];
  for (const name of TEST_NAMES.flatMap((pattern) => folders.filter((folder) => pattern.test(folder)))) {
    const test = await findClasses(join(path, name));
    const unknown = [...test.keys()].filter((label) => !train.has(label));
    if (unknown.length > 0)
      throw new Error(`${op}: ${join(path, name)} has classes that ${trainName} lacks: ${listNames(unknown)}`);
    if (test.size > 0) return [train, test];
  }
  return [train];
}

/** An image, and the position of its class. */
export interface LabelledFile {
  readonly path: string;
  readonly label: number;
}

/** The files of a folder. `test` is there only if the folder has such a split. */
export interface ImageListing {
  readonly classes: string[];
  readonly train: LabelledFile[];
  readonly test?: LabelledFile[];
}

/** Lists a folder's images without opening any. Gives undefined if it has none in subfolders. */
export async function listImages(op: string, folder: Folder): Promise<ImageListing | undefined> {
  const [train, test] = await findSplits(op, folder);
  if (train.size === 0) return undefined;
  const classes = sortClasses(train.keys());
  const labelled = (files: ClassFiles): LabelledFile[] =>
    classes.flatMap((name, label) => (files.get(name) ?? []).map((path) => ({ path, label })));
  return { classes, train: labelled(train), test: test && labelled(test) };
}
