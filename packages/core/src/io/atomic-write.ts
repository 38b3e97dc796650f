import { randomBytes } from "node:crypto";
import { mkdir, open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { inContext } from "./errors.js";

/** What can be written: text, bytes, or chunks of bytes as they come. */
export type FileContent = string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const writesInProgress = new Map<string, Promise<void>>();

const MAX_LINKS = 40;
/** Node's permission model forbids `fsync`, and some file systems lack it. Any other failure means lost data. */
const SYNC_IS_UNAVAILABLE = ["ERR_ACCESS_DENIED", "EINVAL", "ENOTSUP", "ENOSYS"];

function unlessSyncIsUnavailable(error: NodeJS.ErrnoException): void {
  if (!SYNC_IS_UNAVAILABLE.includes(error.code ?? "")) throw error;
}

/** Where the links at `path` lead, even if nothing is there yet. Makes the missing folders on the way. */
async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let count = 0; count < MAX_LINKS; count++) {
    await mkdir(dirname(target), { recursive: true });
    // Only the system knows where ".." leads after a linked folder. The permission model may allow writing alone.
    const folder = await realpath(dirname(target)).catch(() => dirname(target));
    const next = await readlink(target).catch(() => undefined);
    if (next === undefined) return join(folder, basename(target));
    target = isAbsolute(next) ? next : folder + sep + next;
  }
  throw Object.assign(new Error("the symbolic links form a loop"), { code: "ELOOP" });
}

/** Makes the rename survive a power cut. Windows and some network file systems cannot sync a folder. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

async function replaceFile(path: string, content: FileContent): Promise<void> {
  const previous = await stat(path).catch(() => undefined);
  if (previous && !previous.isFile())
    throw new Error(`the path is a ${previous.isDirectory() ? "folder" : "pipe or device"}`);
  // A symbolic link stays, and what it points to is replaced.
  const target = await followLinks(path);
  const folder = dirname(target);
  const temporary = join(folder, `.${basename(target).slice(0, 48)}.${randomBytes(6).toString("hex")}.tmp`);
  const handle = await open(temporary, "wx");
  try {
    // Some file systems have no permissions to set.
    if (previous) await handle.chmod(previous.mode).catch(() => undefined);
    await writeFile(handle, content);
    await handle.sync().catch(unlessSyncIsUnavailable);
    await handle.close();
    await rename(temporary, target);
  } catch (error) {
    await handle.close().catch(() => undefined);
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(folder);
}

/**
 * Writes a file so that `path` holds either all of the old content or all of the new, whatever fails. Missing folders
 * are made. Writes to one path take effect in the order of the calls.
 */
export async function writeAtomically(op: string, path: string, content: FileContent): Promise<void> {
  const absolute = resolve(path);
  const start = (): Promise<void> => inContext(`${op}: ${path}`, () => replaceFile(absolute, content));
  const write = writesInProgress.get(absolute)?.then(start, start) ?? start();
  writesInProgress.set(absolute, write);
  try {
    await write;
  } finally {
    if (writesInProgress.get(absolute) === write) writesInProgress.delete(absolute);
  }
}
