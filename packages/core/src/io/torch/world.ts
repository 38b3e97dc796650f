import { describe } from "../../checks/options.js";
import { checkInteger, checkIntegers } from "../../checks/values.js";
import { DTYPES } from "../../device/dtype.js";
import { checkShape, formatShape, type Shape } from "../../tensor/shape.js";
import { type StoredType, storedBytes } from "../read-tensor.js";
import { malformed, PickledDict, type PickleWorld } from "./pickle-machine.js";

const STORED_TYPES: readonly StoredType[] = [...DTYPES, "uint16", "uint32", "uint64"];

/** A block of elements that the file holds outside the pickle. */
export class PickledStorage {
  /** An untyped storage learns its type from the tensors over it. */
  constructor(
    readonly key: string,
    readonly bytes: number,
    public type: StoredType | undefined,
  ) {}
}

/** A view of a storage, which is known to lie inside it. */
export class PickledTensor {
  requiresGrad = false;
  /** PyTorch can negate a view lazily. */
  isNegated = false;

  constructor(
    readonly storage: PickledStorage,
    readonly offset: number,
    readonly shape: Shape,
    readonly strides: Shape,
  ) {}
}

/** One of PyTorch's storage classes. */
class StorageClass {
  constructor(readonly type: StoredType | undefined) {}
}

function rebuildTensor(storage: unknown, offset: unknown, size: unknown, stride: unknown): PickledTensor {
  if (!(storage instanceof PickledStorage) || !storage.type) throw malformed("a tensor has no storage");
  const subject = `the tensor over storage ${describe(storage.key)}`;
  const [shape, strides] = [checkShape(subject, size), checkIntegers(subject, "its strides", stride, 0)];
  const first = checkInteger(subject, "its offset", offset, 0);
  if (strides.length !== shape.length)
    throw malformed(`${subject} has ${shape.length} sizes and ${strides.length} strides`);
  if (shape.includes(0)) return new PickledTensor(storage, 0, shape, strides);
  const last = shape.reduce((position, length, dim) => position + (length - 1) * strides[dim], first);
  if (storedBytes([last + 1], storage.type) > storage.bytes) {
    throw new RangeError(`${subject}, of shape ${formatShape(shape)}, reaches past its ${storage.bytes} bytes`);
  }
  return new PickledTensor(storage, first, shape, strides);
}

function rebuildTensorV2(...[storage, offset, size, stride, requiresGrad, , flags]: unknown[]): PickledTensor {
  const tensor = rebuildTensor(storage, offset, size, stride);
  tensor.requiresGrad = requiresGrad === true;
  tensor.isNegated = flags instanceof PickledDict && flags.items.includes("neg");
  return tensor;
}

function rebuildTensorV3(...args: unknown[]): PickledTensor {
  const [storage, type] = [args[0], STORED_TYPES.find((known) => known === args[6])];
  if (!(storage instanceof PickledStorage) || !type || (storage.type ?? type) !== type) {
    throw malformed("a tensor's dtype is not that of its storage");
  }
  storage.type = type;
  return rebuildTensorV2(...args.toSpliced(6, 1));
}

function rebuildParameter(tensor: unknown, requiresGrad: unknown): PickledTensor {
  if (!(tensor instanceof PickledTensor)) throw malformed("a parameter has no tensor");
  tensor.requiresGrad = requiresGrad === true;
  return tensor;
}

/** A tensor that had Python attributes, which are dropped. */
function rebuildFromType(rebuild: unknown, _class: unknown, args: unknown): PickledTensor {
  if (!Array.isArray(args) || (rebuild !== rebuildTensorV2 && rebuild !== rebuildTensorV3)) {
    throw malformed("a tensor has no storage");
  }
  return (rebuild as typeof rebuildTensorV2)(...args.slice(0, 8));
}

/** Python 2 passed an `OrderedDict` its pairs, and a `Counter` gets a dict. */
function makeDict(contents: unknown = []): PickledDict {
  if (contents instanceof PickledDict) return new PickledDict([...contents.items]);
  if (Array.isArray(contents) && contents.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    return new PickledDict(contents.flat());
  }
  throw malformed("a dict is not made of pairs");
}

function makeList(items: unknown = []): unknown[] {
  if (Array.isArray(items)) return items;
  throw malformed("a collection is not made of a list");
}

/** Protocol 2 spells bytes as a call that encodes a string in Latin-1. */
function makeBytes(content: unknown = ""): Uint8Array {
  if (content instanceof Uint8Array) return content;
  if (typeof content === "string") return Buffer.from(content, "latin1");
  throw malformed("bytes are not made of a string");
}

function makeDevice(type: unknown, index: unknown): string {
  if (typeof type !== "string") throw malformed("a device has no type");
  return typeof index === "number" ? `${type}:${index}` : type;
}

const STORAGE_TYPES: Readonly<Record<string, StoredType>> = {
  Bool: "bool",
  Byte: "uint8",
  Char: "int8",
  Short: "int16",
  Int: "int32",
  Long: "int64",
  Half: "float16",
  BFloat16: "bfloat16",
  Float: "float32",
  Double: "float64",
};

/** All that a file may name. Each stands for a function or a value of ours. */
const GLOBALS = new Map<string, unknown>([
  ["torch._utils._rebuild_tensor", rebuildTensor],
  ["torch._utils._rebuild_tensor_v2", rebuildTensorV2],
  ["torch._utils._rebuild_tensor_v3", rebuildTensorV3],
  ["torch._utils._rebuild_parameter", rebuildParameter],
  ["torch._utils._rebuild_parameter_with_state", rebuildParameter],
  ["torch._tensor._rebuild_from_type_v2", rebuildFromType],
  ["torch.Tensor", "torch.Tensor"],
  ["torch.Size", makeList],
  ["torch.device", makeDevice],
  ["torch.storage.UntypedStorage", new StorageClass(undefined)],
  ["collections.OrderedDict", makeDict],
  ["collections.Counter", makeDict],
  ["builtins.set", makeList],
  ["builtins.frozenset", makeList],
  ["builtins.bytes", makeBytes],
  ["builtins.bytearray", makeBytes],
  ["_codecs.encode", makeBytes],
  ...STORED_TYPES.map((type) => [`torch.${type}`, type] as const),
  ...Object.entries(STORAGE_TYPES).map(([name, type]) => [`torch.${name}Storage`, new StorageClass(type)] as const),
]);

function refusal(name: string): Error {
  if (
    /^torch\..*(Complex|complex|float[48]|QU?Int|qtensor|sparse|nested)/.test(name) &&
    !name.startsWith("torch.nn.")
  ) {
    return new Error(
      `the file holds a kind of tensor that is not supported (${describe(name)}); save it dense and real`,
    );
  }
  const advice = name.startsWith("numpy.")
    ? "turn NumPy values into tensors or floats, as in a state_dict()"
    : "save model.state_dict() instead";
  return new Error(
    `the file needs the Python object ${describe(name)}, but only tensors and plain containers are loaded; ${advice}`,
  );
}

/** What the pickle of `torch.save` may refer to. It collects the storages that are referred to. */
export class TorchWorld implements PickleWorld {
  readonly storages = new Map<string, PickledStorage>();

  findGlobal(name: string): unknown {
    const value = GLOBALS.get(name.replace(/^__builtin__\./, "builtins.").replace(/^torch\.cuda\./, "torch."));
    if (value === undefined) throw refusal(name);
    return value;
  }

  findPersistent(id: unknown): PickledStorage {
    const [tag, storageClass, key, , count, view] = Array.isArray(id) ? id : [];
    if (tag !== "storage" || !(storageClass instanceof StorageClass) || typeof key !== "string") {
      throw malformed("a reference is not to a storage");
    }
    if (view) throw new Error("views of storages, from before PyTorch 0.4, are not supported");
    const { type } = storageClass;
    const bytes = storedBytes([checkInteger(`storage ${describe(key)}`, "its size", count, 0)], type ?? "uint8");
    const storage = this.storages.get(key) ?? new PickledStorage(key, bytes, type);
    if (storage.bytes !== bytes || (type && storage.type !== type))
      throw malformed(`storage ${describe(key)} has two types`);
    this.storages.set(key, storage);
    return storage;
  }
}
