// Finds the files that hold a model's tensors outside it.

import { realpath, stat } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { describe } from "@x/core/internal";
import type { Span, TensorMessage } from "./messages.js";

/** Tensors may share bytes, but a small file must not fill the memory that way. */
const MAX_REUSE = 4;

/** The value of `dataLocation` for a tensor that lies in another file. */
export const EXTERNAL = 1;

/** A stretch of a file beside the model. */
export interface ExternalSpan extends Span {
  readonly path: string;
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== "" && route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function readCount(name: string, text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new RangeError(`the ${name} of its external data is ${describe(text)}, which is not a count of bytes`);
}

/** The data files of one model. */
export class ExternalFiles {
  readonly #folder: string | null;
  readonly #files = new Map<string, { path: string; size: number }>();
  readonly #claimedBytes = new Map<string, number>();

  /** `folder` is null for a model that came as bytes. */
  constructor(folder: string | null) {
    this.#folder = folder;
  }

  async #find(location: string): Promise<{ path: string; size: number }> {
    if (this.#folder === null) {
      throw new Error(`its data is in the file ${describe(location)}; load the model by its path, so that it is found`);
    }
    const outside = new Error(`its data is in ${describe(location)}, which is outside the model's folder`);
    const folder = await realpath(this.#folder);
    if (isAbsolute(location) || location.includes("\0") || !isInside(folder, resolve(folder, location))) throw outside;
    const path = await realpath(resolve(folder, location)).catch((cause) => {
      throw new Error(`its data file ${describe(location)} cannot be opened (${cause.code}); keep it beside the model`);
    });
    // A symbolic link may lead anywhere.
    if (!isInside(folder, path)) throw outside;
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error(`its data is in ${describe(location)}, which is not a file`);
    return { path, size: stats.size };
  }

  /** Where the `bytes` of a tensor lie. Throws unless they are all in a file inside the model's folder. */
  async locate({ externalData = [] }: TensorMessage, bytes: number): Promise<ExternalSpan> {
    const entries = new Map(externalData.map(({ key, value }) => [key, value]));
    const location = entries.get("location");
    if (!location) throw new Error("its data is external, but no file is named");
    const position = readCount("offset", entries.get("offset") ?? "0");
    const length = readCount("length", entries.get("length") ?? String(bytes));
    if (length !== bytes) throw new RangeError(`its shape needs ${bytes} bytes, but its external data has ${length}`);

    const file = this.#files.get(location) ?? (await this.#find(location));
    this.#files.set(location, file);
    if (position + length > file.size) {
      throw new Error(`${describe(location)} is cut short: it has ${file.size} bytes, and needs ${position + length}`);
    }
    const claimed = (this.#claimedBytes.get(file.path) ?? 0) + length;
    if (claimed > MAX_REUSE * file.size) {
      throw new RangeError(`the tensors in ${describe(location)} add up to more than ${MAX_REUSE} times its size`);
    }
    this.#claimedBytes.set(file.path, claimed);
    return { path: file.path, position, length };
  }
}
