// Tells when the plans of a model no longer stand for it.

import { isObject, isPlainObject } from "../checks/options.js";
import { Storage } from "../device/storage.js";
import type { Revision } from "../tensor/identity.js";
import { revisionOf } from "../tensor/identity.js";
import { Tensor } from "../tensor/tensor.js";

type Fields = Record<string, unknown>;

interface StorageState {
  readonly storage: Storage;
  readonly version: number;
  readonly revision: Revision;
  readonly count: number;
}

interface ObjectState {
  readonly object: Fields;
  readonly keys: readonly string[];
  readonly values: readonly unknown[];
  readonly revision: Revision;
  readonly count: number;
}

/** A list or record longer than this is taken for data, such as a vocabulary, unless it starts with a layer or a tensor. */
const MAX_SETTINGS = 32;

function revisionNow(owner: object): { revision: Revision; count: number } {
  const revision = revisionOf(owner);
  return { revision, count: revision.count };
}

function isLayer(value: unknown): value is Fields {
  return isObject(value) && typeof ((value as Fields).forward ?? (value as Fields).children) === "function";
}

function isPartOfModel(value: unknown): value is Fields {
  if (isLayer(value)) return true;
  if (!Array.isArray(value) && !isPlainObject(value)) return false;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return items.length <= MAX_SETTINGS || items[0] instanceof Tensor || isLayer(items[0]);
}

/** The state of a model and of the tensors that its traces have read. */
export class Guard {
  /** The memory that any trace has read. */
  readonly #read = new Set<Storage>();
  #storageStates: StorageState[] = [];
  #objectStates: ObjectState[] = [];

  /** Notes the model's fields as they are now, since a trace may have set some, and adds what that trace read. */
  watch(model: object, constants: Iterable<Tensor>): void {
    for (const { storage } of constants) this.#read.add(storage);
    const found = new Set<object>(this.#read);
    this.#objectStates = [];
    if (isLayer(model)) this.#watchObject(model, found);
    this.#storageStates = [...found]
      .filter((item) => item instanceof Storage)
      .map((storage) => ({ storage, version: storage.version, ...revisionNow(storage) }));
  }

  /** Whether nothing that is watched has changed. */
  holds(): boolean {
    for (const { storage, version, revision, count } of this.#storageStates) {
      if (storage.version !== version || revision.count !== count) return false;
    }
    for (const { object, keys, values, revision, count } of this.#objectStates) {
      if (revision.count !== count) return false;
      for (let index = 0; index < keys.length; index++)
        if (!Object.is(object[keys[index]], values[index])) return false;
    }
    return true;
  }

  #watchObject(object: Fields, found: Set<object>): void {
    if (found.has(object)) return;
    found.add(object);
    const keys = [...Object.keys(object), Array.isArray(object) ? "length" : "forward"];
    const values = keys.map((key) => object[key]);
    this.#objectStates.push({ object, keys, values, ...revisionNow(object) });
    // A module may keep children under computed names, where no field shows them.
    const children: unknown = typeof object.children === "function" ? object.children() : [];
    for (const value of [...values, ...(Array.isArray(children) ? children : [])]) {
      if (value instanceof Tensor) found.add(value.storage);
      else if (isPartOfModel(value)) this.#watchObject(value, found);
    }
  }
}
