import { describe, isPlainObject } from "../../checks/options.js";
import { isFloating } from "../../device/dtype.js";
import { alias, type Tensor } from "../../tensor/tensor.js";
import { PickledArray, PickledDType, PickledNumbers } from "./numpy.js";
import { PickledDict, PickledNamespace, PickledUnknown } from "./pickle-machine.js";
import { PLACEHOLDER_ADVICE, refusal, type UnknownPolicy } from "./refusals.js";
import { PickledStorage, PickledTensor } from "./tensors.js";

const MAX_DEPTH = 100;
const MAX_VALUES = 10_000_000;
const MAX_KEY_LENGTH = 1000;

/** What `loadTorch` can give: tensors and plain data, nested in arrays and objects. */
export type TorchValue =
  Tensor | number | bigint | string | boolean | null | Uint8Array | TorchValue[] | { [key: string]: TorchValue };

/** The tensors that have been read for the storages and the NumPy arrays of a pickle. */
export type Elements = Map<PickledStorage | PickledNumbers, Tensor>;

/** A value with its extent, in which a shared part counts each time, as it does for whoever walks the result. */
interface Measured {
  value: TorchValue;
  depth: number;
  count: number;
}

function isScalar(value: unknown): value is number | bigint | string | boolean | null {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

/** A tuple of plain values as JSON, unless it holds something else or is too long. */
function tupleText(value: TorchValue): string | undefined {
  if (typeof value === "string") return value.length > MAX_KEY_LENGTH ? undefined : JSON.stringify(value);
  if (!Array.isArray(value)) return isScalar(value) ? String(value) : undefined;
  let text = "";
  for (const item of value) {
    const part = tupleText(item);
    if (part === undefined || text.length + part.length > MAX_KEY_LENGTH) return undefined;
    text += text === "" ? part : `,${part}`;
  }
  return `[${text}]`;
}

function keyText(key: TorchValue): string | undefined {
  if (isScalar(key)) return String(key);
  if (key instanceof Uint8Array) return key.length > MAX_KEY_LENGTH ? undefined : Buffer.from(key).toString("latin1");
  return tupleText(key);
}

function toObject(items: readonly TorchValue[], policy: UnknownPolicy): Record<string, TorchValue> {
  const entries = new Map<string, TorchValue>();
  for (let at = 0; at < items.length; at += 2) {
    const key = items[at];
    let text = keyText(key);
    if (text === undefined || entries.has(text)) {
      const fault = text === undefined ? `${describe(key)} as a key` : `two keys that both read ${describe(text)}`;
      if (policy === "error") throw new Error(`a dict has ${fault}; ${PLACEHOLDER_ADVICE}`);
      const kind = isPlainObject(key) && typeof key.placeholder === "string" ? key.placeholder : "key";
      text = `<${(text ?? kind).slice(0, MAX_KEY_LENGTH)} #${at / 2}>`;
      if (entries.has(text)) throw new Error(`a dict has two keys that both read ${describe(text)}`);
    }
    entries.set(text, items[at + 1]);
  }
  return Object.fromEntries(entries);
}

/** What stands for a value that is neither data nor an instance. */
function asUnknown(pickled: unknown): PickledUnknown {
  if (pickled instanceof PickledUnknown) return pickled;
  return new PickledUnknown(pickled instanceof PickledStorage ? "torch.Storage" : "builtins.type");
}

function leaf(value: TorchValue): Measured {
  return { value, depth: 0, count: 1 };
}

/** Turns an unpickled value into plain data, with tensors over the `elements` of their storages. */
export function toTorchValue(root: unknown, elements: Elements, policy: UnknownPolicy): TorchValue {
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
    return { value: Array.isArray(pickled) ? items : toObject(items, policy), depth, count };
  }

  function convertObject(pickled: unknown, level: number): Measured {
    if (Array.isArray(pickled) || pickled instanceof PickledDict) return convertContainer(pickled, level);
    if (pickled instanceof PickledNamespace) return convert(pickled.attributes, level);
    // An array of objects with no dimensions can hold another, so it counts as a level.
    if (pickled instanceof PickledArray) return convert(pickled.contents, level + 1);
    if (pickled instanceof PickledNumbers) return leaf(elements.get(pickled) as Tensor);
    if (pickled instanceof PickledTensor) return leaf(toTensor(pickled));
    if (pickled instanceof PickledDType) return leaf(pickled.type ?? pickled.code);
    if (pickled instanceof Uint8Array) return leaf(new Uint8Array(pickled));
    const unknown = asUnknown(pickled);
    if (policy === "error") throw refusal(unknown);
    return leaf({ placeholder: unknown.name });
  }

  function convert(pickled: unknown, level: number): Measured {
    if (isScalar(pickled)) return leaf(pickled);
    if (level > MAX_DEPTH) throw tooDeep();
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
