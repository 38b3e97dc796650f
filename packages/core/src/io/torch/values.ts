import { describe } from "../../checks/options.js";
import { isFloating } from "../../device/dtype.js";
import { alias, type Tensor } from "../../tensor/tensor.js";
import { PickledDict } from "./pickle-machine.js";
import { type PickledStorage, PickledTensor } from "./world.js";

const MAX_DEPTH = 100;
const MAX_VALUES = 10_000_000;

/** What `loadTorch` can give: tensors and plain data, nested in arrays and objects. */
export type TorchValue =
  Tensor | number | bigint | string | boolean | null | Uint8Array | TorchValue[] | { [key: string]: TorchValue };

/** A value with its extent, in which a shared part counts each time, as it does for whoever walks the result. */
interface Measured {
  value: TorchValue;
  depth: number;
  count: number;
}

function isScalar(value: unknown): value is number | bigint | string | boolean | null {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

function toObject(items: readonly TorchValue[]): Record<string, TorchValue> {
  const entries = new Map<string, TorchValue>();
  for (let at = 0; at < items.length; at += 2) {
    const key = items[at];
    if (!isScalar(key)) throw new Error(`a dict has ${describe(key)} as a key; only strings and numbers can be keys`);
    if (entries.has(String(key))) throw new Error(`a dict has two keys that both read ${describe(String(key))}`);
    entries.set(String(key), items[at + 1]);
  }
  return Object.fromEntries(entries);
}

/** Turns an unpickled value into plain data, with tensors over the `elements` of their storages. */
export function toTorchValue(root: unknown, elements: ReadonlyMap<PickledStorage, Tensor>): TorchValue {
  const converted = new Map<unknown, Measured | "in progress">();
  const tooDeep = (): Error => new RangeError(`the data nests deeper than ${MAX_DEPTH} levels`);
  const negated = new Map<PickledStorage, Tensor>();

  function toTensor({ storage, shape, strides, offset, isNegated, requiresGrad }: PickledTensor): Tensor {
    const stored = elements.get(storage) as Tensor;
    // Negating a storage once, rather than each view of it, bounds the work by the file's size.
    if (isNegated && !negated.has(storage)) negated.set(storage, stored.neg());
    const tensor = alias(isNegated ? (negated.get(storage) as Tensor) : stored, shape, strides, offset);
    return tensor.requiresGrad_(requiresGrad && isFloating(tensor.dtype));
  }

  function convertContainer(pickled: unknown[] | PickledDict, level: number): Measured {
    if (level >= MAX_DEPTH) throw tooDeep();
    let [depth, count] = [1, 1];
    const items = (Array.isArray(pickled) ? pickled : pickled.items).map((item) => {
      const child = convert(item, level + 1);
      depth = Math.max(depth, child.depth + 1);
      count += child.count;
      return child.value;
    });
    if (depth > MAX_DEPTH) throw tooDeep();
    if (count > MAX_VALUES) throw new RangeError(`the data expands to more than ${MAX_VALUES} values`);
    return { value: Array.isArray(pickled) ? items : toObject(items), depth, count };
  }

  function convertObject(pickled: unknown, level: number): Measured {
    if (Array.isArray(pickled) || pickled instanceof PickledDict) return convertContainer(pickled, level);
    if (pickled instanceof Uint8Array) return { value: new Uint8Array(pickled), depth: 0, count: 1 };
    if (!(pickled instanceof PickledTensor))
      throw new Error("the file holds a class or a bare storage; save a state_dict()");
    return { value: toTensor(pickled), depth: 0, count: 1 };
  }

  function convert(pickled: unknown, level: number): Measured {
    if (isScalar(pickled)) return { value: pickled, depth: 0, count: 1 };
    const known = converted.get(pickled);
    if (known === "in progress") throw new Error("the data contains itself");
    if (known) return known;
    converted.set(pickled, "in progress");
    const measured = convertObject(pickled, level);
    converted.set(pickled, measured);
    return measured;
  }

  return convert(root, 0).value;
}
