// How a pickle spells PyTorch's tensors.

import { describe } from "../../checks/options.js";
import { checkInteger, checkIntegers } from "../../checks/values.js";
import { DTYPES } from "../../device/dtype.js";
import { checkShape, formatShape, type Shape } from "../../tensor/shape.js";
import { type StoredType, storedBytes } from "../read-tensor.js";
import { malformed, PickledDict } from "./pickle-machine.js";

const STORED_TYPES: readonly StoredType[] = [...DTYPES, "uint16", "uint32", "uint64"];

/** A block of elements that the file holds outside the pickle. */
export class PickledStorage {
  /** An untyped storage learns its type from the tensors over it. */
  constructor(
    readonly key: string,
    readonly bytes: number,
    /** The bytes of an element, as the pickle counts them. */
    readonly width: number,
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
export class StorageClass {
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
export function rebuildFromType(rebuild: unknown, _class: unknown, args: unknown): PickledTensor {
  if (!Array.isArray(args) || (rebuild !== rebuildTensorV2 && rebuild !== rebuildTensorV3)) {
    throw malformed("a tensor has no storage");
  }
  return (rebuild as typeof rebuildTensorV2)(...args.slice(0, 8));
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

/** What the names of PyTorch stand for. */
export const TENSOR_GLOBALS: readonly (readonly [string, unknown])[] = [
  ["torch._utils._rebuild_tensor", rebuildTensor],
  ["torch._utils._rebuild_tensor_v2", rebuildTensorV2],
  ["torch._utils._rebuild_tensor_v3", rebuildTensorV3],
  ["torch._utils._rebuild_parameter", rebuildParameter],
  ["torch._utils._rebuild_parameter_with_state", rebuildParameter],
  ["torch._tensor._rebuild_from_type_v2", rebuildFromType],
  ["torch.Tensor", "torch.Tensor"],
  ["torch.storage.UntypedStorage", new StorageClass(undefined)],
  ...STORED_TYPES.map((type) => [`torch.${type}`, type] as const),
  ...Object.entries(STORAGE_TYPES).map(([name, type]) => [`torch.${name}Storage`, new StorageClass(type)] as const),
];
