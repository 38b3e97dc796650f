// A `model.safetensors.index.json`, which says for each tensor of a large model which file holds it.

import { describe, isPlainObject } from "../../checks/options.js";
import { identifyKind } from "../file-kind.js";
import { checkSelected, type Selection } from "../selection.js";
import { type InputFile, readHead, readRange } from "../source.js";
import { parseJson } from "./header.js";

const MAX_INDEX_BYTES = 2 ** 26;
/** What names no file of a folder, or names one outside it on some system. */
const NOT_A_FILE_NAME = /^\.{0,2}$|[/\\:\0]/;

/** Whether a file is JSON. The length that starts a safetensors file can look like a brace too. */
export async function isShardIndex(file: InputFile): Promise<boolean> {
  const head = await readHead(file);
  return identifyKind(head) === undefined && !head.includes(0) && /^\s*\{/.test(head.toString("latin1"));
}

/** The selected tensors of an index, each with the name of its shard. */
export async function readShardIndex(file: InputFile, selection: Selection): Promise<[name: string, shard: string][]> {
  if (file.size > MAX_INDEX_BYTES)
    throw new RangeError(`the index has ${file.size} bytes; the limit is ${MAX_INDEX_BYTES}`);
  const { weight_map: shards } = parseJson(await readRange(file, 0, file.size), "the index");
  if (!isPlainObject(shards)) throw new Error("this is not a safetensors file, and as an index it lacks a weight_map");
  checkSelected(selection, Object.keys(shards));
  return Object.entries(shards)
    .filter(([name]) => !selection || selection.has(name))
    .map(([name, shard]) => {
      if (typeof shard === "string" && !NOT_A_FILE_NAME.test(shard)) return [name, shard];
      throw new Error(`the index puts ${describe(name)} in ${describe(shard)}, which is not a file of its own folder`);
    });
}
