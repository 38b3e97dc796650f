import { readFile, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { writeAtomically } from "../io/atomic-write.js";
import { inContext } from "../io/errors.js";
import { findNamed, type NamedDataset } from "./catalogue.js";
import { CIFAR_BATCHES, CIFAR_PYTHON_FOLDER, hasAllCifarBatches } from "./cifar.js";
import { download } from "./download.js";
import { type Folder, listFolder } from "./folder.js";
import { missingIdxFiles } from "./idx.js";

const OP = "loadDataset";
const MAX_ARCHIVE_BYTES = 2 ** 28;

/** Where a dataset is looked for and fetched from. */
export interface Whereabouts {
  root?: string;
  download: boolean;
  mirror?: string;
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const platformCache =
    process.platform === "win32"
      ? LOCALAPPDATA
      : process.platform === "darwin"
        ? join(homedir(), "Library", "Caches")
        : undefined;
  return join(XDG_CACHE_HOME || platformCache || join(homedir(), ".cache"), "x", "datasets");
}

function tryList(path: string): Promise<Folder | undefined> {
  return listFolder(path).catch(() => undefined);
}

/** The places under `root`: the usual one, folders named like the dataset, and `root` itself. */
async function placesUnder(root: string, dataset: NamedDataset): Promise<string[]> {
  const alike = (await tryList(root))?.folders.filter((name) => findNamed(name) === dataset) ?? [];
  // MNIST and Fashion-MNIST name their files alike, so the folder of one must not pass for the other.
  const itself = (findNamed(basename(root)) ?? dataset) === dataset ? [root] : [];
  const parents = [...alike.map((name) => join(root, name)), ...itself];
  const inner = [basename(dataset.folder), ...(dataset.format === "cifar" ? [CIFAR_PYTHON_FOLDER] : [])];
  return [
    join(root, dataset.folder),
    ...parents.flatMap((parent) => [parent, ...inner.map((name) => join(parent, name))]),
  ];
}

function isComplete(folder: Folder, { format }: NamedDataset): boolean {
  return format === "idx" ? missingIdxFiles(folder).length === 0 : hasAllCifarBatches(folder);
}

/** Only the known batches are taken from the archive, so none of its names decides where a file goes. */
async function unpackCifar(archive: string, folder: string): Promise<void> {
  const { parseTar } = await import("nanotar");
  const entries = await inContext(`${OP}: ${archive} is not a whole gzipped archive`, async () =>
    parseTar(await promisify(gunzip)(await readFile(archive), { maxOutputLength: MAX_ARCHIVE_BYTES })),
  );
  for (const name of CIFAR_BATCHES) {
    const data = entries.find((entry) => basename(entry.name) === name)?.data;
    if (!data) throw new Error(`${OP}: ${archive} lacks ${name}`);
    await writeAtomically(OP, join(folder, name), data);
  }
}

async function install(dataset: NamedDataset, folder: string, options: Whereabouts): Promise<void> {
  const address = (options.mirror ?? dataset.address).replace(/\/?$/, "/");
  const present = (await tryList(folder))?.files ?? [];
  const absent = Object.keys(dataset.checksums).filter((name) => !present.includes(name));
  const advice = `Get ${absent.join(", ")} from ${address} and put ${absent.length > 1 ? "them" : "it"} in ${folder}`;
  for (const name of absent) {
    if (!options.download) throw new Error(`${OP}: ${dataset.name} is not on this machine. ${advice}`);
    await download(address + name, join(folder, name), dataset.checksums[name]).catch((error) => {
      throw new Error(`${OP}: ${dataset.name} could not be downloaded (${error.message}). ${advice}`, { cause: error });
    });
  }
  if (dataset.format !== "cifar") return;
  const [archive] = Object.keys(dataset.checksums);
  await unpackCifar(join(folder, archive), folder);
  if (absent.includes(archive)) await rm(join(folder, archive), { force: true });
}

/** The folder that holds all of a dataset: under `root`, in the cache, where Debian puts it, or newly downloaded. */
export async function locate(dataset: NamedDataset, options: Whereabouts): Promise<Folder> {
  const root = options.root === undefined ? undefined : resolve(options.root);
  const places = [...(root ? await placesUnder(root, dataset) : []), join(cacheFolder(), dataset.folder)];
  for (const place of dataset.systemFolder ? [...places, dataset.systemFolder] : places) {
    const folder = await tryList(place);
    if (folder && isComplete(folder, dataset)) return folder;
  }
  await install(dataset, places[0], options);
  return listFolder(places[0]);
}
