import { describe } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { storedBytes } from "../read-tensor.js";
import { CONTAINER_GLOBALS, makeDefaultDict } from "./containers.js";
import { NUMPY_GLOBALS, PickledArray } from "./numpy.js";
import { malformed, PickledUnknown, type PickleMachine, type PickleWorld } from "./pickle-machine.js";
import { PickledStorage, rebuildFromType, StorageClass, TENSOR_GLOBALS } from "./tensors.js";

/** All that a file can use. Each name stands for a function or a value of ours. */
const GLOBALS = new Map([...TENSOR_GLOBALS, ...CONTAINER_GLOBALS, ...NUMPY_GLOBALS]);

/** The modules that have had another name in some version or on some device. */
const RENAMED: readonly [RegExp, string][] = [
  [/^__builtin__\./, "builtins."],
  [/^torch\.cuda\./, "torch."],
  [/^numpy\._core\./, "numpy.core."],
  [/^pathlib\._local\./, "pathlib."],
];

/** The bytes of an element of each storage that no tensor of ours can show, so that a reader can step over it. */
const FOREIGN_STORAGES = new Map(
  Object.entries({ ComplexFloat: 8, ComplexDouble: 16, QInt32: 4, QInt8: 1, QUInt8: 1, QUInt4x2: 1, QUInt2x4: 1 }).map(
    ([name, width]) => [`torch.${name}Storage`, width],
  ),
);

const MAX_NAME_LENGTH = 200;
const MAX_ARGUMENTS = 256;

/** The arguments without which the result of a call cannot be known. */
function essentialArguments(callee: unknown, args: readonly unknown[]): readonly unknown[] {
  if (callee === makeDefaultDict) return [];
  return callee === rebuildFromType && Array.isArray(args[2]) ? [args[0], ...args[2].slice(0, 8)] : args;
}

/** What the pickle of `torch.save` may refer to. It collects what must be read or refused afterwards. */
export class TorchWorld implements PickleWorld {
  readonly storages = new Map<string, PickledStorage>();
  readonly arrays: PickledArray[] = [];
  /** What stands for the result of each call that was not made. */
  readonly unknowns: PickledUnknown[] = [];

  findGlobal(spelling: string): unknown {
    const name = RENAMED.reduce((name, [old, now]) => name.replace(old, now), spelling.slice(0, MAX_NAME_LENGTH));
    return GLOBALS.get(name) ?? new PickledUnknown(name);
  }

  call(callee: unknown, args: readonly unknown[], machine: PickleMachine): unknown {
    const unknown = [callee, ...essentialArguments(callee, args)].find((value) => value instanceof PickledUnknown);
    if (unknown) {
      const result = new PickledUnknown(unknown.name);
      this.unknowns.push(result);
      return result;
    }
    if (typeof callee !== "function" || args.length > MAX_ARGUMENTS) throw malformed("it makes an invalid call");
    const result = callee.apply(machine, args);
    if (result instanceof PickledArray) this.arrays.push(result);
    return result;
  }

  findPersistent(id: unknown): unknown {
    const [tag, storageClass, key, , count, view] = Array.isArray(id) ? id : [];
    const isForeign = storageClass instanceof PickledUnknown;
    // The old format names the class of a module in this way.
    if (tag === "module" && isForeign) return storageClass;
    const isOurs = storageClass instanceof StorageClass;
    const type = isOurs ? storageClass.type : undefined;
    const width = isOurs ? storedBytes([], type ?? "uint8") : isForeign && FOREIGN_STORAGES.get(storageClass.name);
    if (tag !== "storage" || !width || typeof key !== "string") throw malformed("a reference is not to a storage");
    if (view) throw new Error("views of storages, from before PyTorch 0.4, are not supported");
    const bytes = width * checkInteger(`storage ${describe(key)}`, "its size", count, 0);
    const storage = this.storages.get(key) ?? new PickledStorage(key, bytes, width, type);
    if (storage.bytes !== bytes || (type && storage.type !== type))
      throw malformed(`storage ${describe(key)} has two types`);
    this.storages.set(key, storage);
    return isForeign ? storageClass : storage;
  }
}
