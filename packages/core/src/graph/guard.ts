// Tells when the plans of a model no longer stand for it.

import { isObject, isPlainObject } from "../checks/options.js";
import type { Storage } from "../device/storage.js";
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
  readonly #storages = new Map<Storage, StorageState>();
  /** The same as a list, which is quicker to go through at each call. */
  #storageStates: StorageState[] = [];
  #objectStates: ObjectState[] = [];

  /** Notes the model's fields as they are now, since a trace may have set some, and adds what that trace read. */
  watch(model: object, constants: Iterable<Tensor>): void {
    this.#objectStates = [];
    if (isLayer(model)) this.#watchObject(model, new Set());
    for (const tensor of constants) this.#watchTensor(tensor);
    this.#storageStates = [...this.#storages.values()];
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

  #watchTensor(tensor: Tensor): void {
    const { storage } = tensor;
    const revision = revisionOf(tensor);
    this.#storages.set(storage, { storage, version: storage.version, revision, count: revision.count });
  }

  #watchObject(object: Fields, seen: Set<object>): void {
    if (seen.has(object)) return;
    seen.add(object);
    const keys = [...Object.keys(object), Array.isArray(object) ? "length" : "forward"];
    const values = keys.map((key) => object[key]);
    const revision = revisionOf(object);
    this.#objectStates.push({ object, keys, values, revision, count: revision.count });
    // A module may keep children under computed names, where no field shows them.
    const children: unknown = typeof object.children === "function" ? object.children() : [];
    for (const value of [...values, ...(Array.isArray(children) ? children : [])]) {
      if (value instanceof Tensor) this.#watchTensor(value);
      else if (isPartOfModel(value)) this.#watchObject(value, seen);
    }
  }
}
