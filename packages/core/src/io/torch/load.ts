import { describe, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import type { Tensor } from "../../tensor/tensor.js";
import { type ByteReader, type ExpansionOptions, rangeReader, take } from "../byte-reader.js";
import { readColumnMajor, readTensor, storedBytes } from "../read-tensor.js";
import { type InputFile, inMemory, readHead, readSource, type Source } from "../source.js";
import { readZip, type ZipEntry } from "../zip-reader.js";
import { PickledNumbers } from "./numpy.js";
import { malformed } from "./pickle-machine.js";
import { refuseUnknowns, type UnknownPolicy } from "./refusals.js";
import type { PickledStorage } from "./tensors.js";
import { unpickle } from "./unpickle.js";
import { type Elements, type TorchValue, toTorchValue } from "./values.js";
import { TorchWorld } from "./world.js";

const MAX_PICKLE_BYTES = 2 ** 26;
const PICKLE_NAME = "data.pkl";
const [LEGACY_MAGIC, LEGACY_VERSION] = [0x1950a86a20f9469cfc6cn, 1001];
const PICKLE_START = 0x80;

/** The options of `loadTorch`. */
export interface LoadTorchOptions extends ExpansionOptions {
  /**
   * What becomes of a Python object that is neither a tensor nor plain data: an error, which is the default, or
   * `{ placeholder: "module.Class" }`.
   */
  unknown?: UnknownPolicy;
}

async function readArrays(world: TorchWorld): Promise<Elements> {
  const elements: Elements = new Map();
  for (const { contents } of world.arrays) {
    if (!(contents instanceof PickledNumbers)) continue;
    const { bytes, shape, type, byteOrder, isFortranOrder } = contents;
    const read = isFortranOrder ? readColumnMajor : readTensor;
    elements.set(contents, await read(rangeReader(inMemory(bytes)), shape, type, byteOrder));
  }
  return elements;
}

/** A file that is one pickle of plain data and NumPy arrays. */
export async function readPickle(file: InputFile): Promise<TorchValue> {
  if (file.size > MAX_PICKLE_BYTES) throw new RangeError(`it has ${file.size} bytes; the limit is ${MAX_PICKLE_BYTES}`);
  const world = new TorchWorld();
  const [root] = unpickle(await readHead(file, file.size), 0, world);
  if (world.storages.size > 0) throw malformed("it refers to storages outside itself");
  if (world.unknowns.length > 0) throw new Error(`it needs the Python object ${describe(world.unknowns[0].name)}`);
  return toTorchValue(root, await readArrays(world), "placeholder");
}

function readStorage(
  reader: ByteReader,
  { bytes, type = "uint8" }: PickledStorage,
  byteOrder: "little" | "big",
): Promise<Tensor> {
  const count = bytes / storedBytes([], type);
  if (!Number.isInteger(count)) throw malformed(`${bytes} bytes are not whole elements of ${type}`);
  return readTensor(reader, [count], type, byteOrder);
}

function readRecord(entry: ZipEntry): Promise<Buffer> {
  return entry.read((reader) => {
    if (entry.size > MAX_PICKLE_BYTES)
      throw new RangeError(`it has ${entry.size} bytes; the limit is ${MAX_PICKLE_BYTES}`);
    return take(reader, entry.size);
  });
}

/** The format since PyTorch 1.6: a zip archive of one folder, with the pickle and a file for each storage. */
async function readArchive(file: InputFile, limits: ExpansionOptions, policy: UnknownPolicy): Promise<TorchValue> {
  const entries = await readZip(file, limits);
  const picklePath = [...entries.keys()].find((name) => name.slice(name.indexOf("/") + 1) === PICKLE_NAME);
  if (picklePath === undefined) throw new Error(`this is not a PyTorch file: the archive has no ${PICKLE_NAME}`);
  const record = (name: string): ZipEntry | undefined => entries.get(picklePath.slice(0, -PICKLE_NAME.length) + name);
  if (record("constants.pkl")) throw new Error("the file is a TorchScript program; save its state_dict() instead");
  const orderRecord = record("byteorder");
  const byteOrder = orderRecord ? (await readRecord(orderRecord)).toString() : "little";
  if (byteOrder !== "little" && byteOrder !== "big") throw new Error(`unknown byte order ${describe(byteOrder)}`);
  const world = new TorchWorld();
  const [root] = unpickle(await readRecord(record(PICKLE_NAME) as ZipEntry), 0, world);
  refuseUnknowns(root, world.unknowns, policy);
  const elements = await readArrays(world);
  for (const [key, storage] of world.storages) {
    const entry = record(`data/${key}`);
    if (entry?.size !== storage.bytes) {
      throw new Error(
        `storage ${describe(key)} should have ${storage.bytes} bytes, but has ${entry?.size ?? "no file"}`,
      );
    }
    elements.set(storage, await entry.read((reader) => readStorage(reader, storage, byteOrder)));
  }
  return toTorchValue(root, elements, policy);
}

/** The older format: five pickles in a row, and then each storage after its size. */
async function readLegacy(file: InputFile, policy: UnknownPolicy): Promise<TorchValue> {
  const head = await readHead(file, MAX_PICKLE_BYTES);
  const world = new TorchWorld();
  let position = 0;
  const next = (): unknown => {
    const [value, end] = unpickle(head, position, world);
    position = end;
    return value;
  };
  if (next() !== LEGACY_MAGIC || next() !== LEGACY_VERSION)
    throw new Error("this pickle was not written by torch.save");
  const [, root, keys] = [next(), next(), next()];
  if (!Array.isArray(keys) || keys.length !== world.storages.size) throw malformed("its list of storages is wrong");
  const reader = rangeReader(file, position);
  refuseUnknowns(root, world.unknowns, policy);
  const elements = await readArrays(world);
  for (const key of keys) {
    const storage = world.storages.get(key);
    if (!storage || elements.has(storage)) throw malformed("its list of storages is wrong");
    const count = Number((await take(reader, 8)).readBigInt64LE());
    if (
      count !== storage.bytes &&
      count * storage.width !== storage.bytes &&
      storedBytes([count], storage.type ?? "uint8") !== storage.bytes
    ) {
      throw new Error(`storage ${describe(key)} should have ${storage.bytes} bytes, but has ${count} elements`);
    }
    elements.set(storage, await readStorage(reader, storage, "little"));
  }
  return toTorchValue(root, elements, policy);
}

/**
 * What `torch.save` stored, if that is tensors and plain data. Nothing that the file names is ever run. Dicts and
 * namespaces become objects; lists, tuples and sets become arrays; NumPy's arrays become tensors. `Value` is what you
 * expect, by default a state dict, and is not checked.
 *
 * @example
 * ```ts
 * import type { Tensor } from "@x/core";
 * import { loadTorch } from "@x/core/io";
 *
 * type Checkpoint = { model: Record<string, Tensor>; epoch: number };
 * const { model, epoch } = await loadTorch<Checkpoint>("test-fixtures/files/checkpoint.pt");
 * ```
 */
export async function loadTorch<Value = Record<string, Tensor>>(
  source: Source,
  options?: LoadTorchOptions,
): Promise<Value> {
  const { unknown, ...limits } = readOptions("loadTorch", options, { maxBytes: undefined, unknown: "error" });
  checkChoice("loadTorch", "unknown", unknown, ["error", "placeholder"]);
  return readSource("loadTorch", source, ["torch", "zip"], async (file) => {
    const [first] = await readHead(file, 1);
    return (await (first === PICKLE_START ? readLegacy(file, unknown) : readArchive(file, limits, unknown))) as Value;
  });
}
