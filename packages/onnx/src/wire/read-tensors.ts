// Turns stored tensors into real ones. All their sizes are checked before the first is allocated.

import type { DType, Shape, Tensor } from "@x/core";
import {
  checkShape,
  countElements,
  describe,
  ELEMENT_BYTES,
  type FileTools,
  formatShape,
  type InputFile,
} from "@x/core/internal";
import { dtypeOf } from "./data-types.js";
import { forEachVarint } from "./decode.js";
import { EXTERNAL, ExternalFiles } from "./external-data.js";
import type { Span, TensorMessage } from "./messages.js";

const MAX_VARINT_BYTES = 10;

/** The model's file, and the folder that it lies in, if it lies in one. */
export interface ModelFile {
  readonly file: InputFile;
  readonly folder: string | null;
  readonly tools: FileTools;
}

type Reading = () => Promise<Tensor>;

const totalLength = (spans: readonly Span[]): number => spans.reduce((sum, { length }) => sum + length, 0);

async function joinSpans({ file, tools }: ModelFile, spans: readonly Span[]): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (const { position, length } of spans) parts.push(await tools.readRange(file, position, length));
  return Buffer.concat(parts);
}

function fromBuffer({ tools }: ModelFile, bytes: Buffer, shape: Shape, dtype: DType): Promise<Tensor> {
  const file: InputFile = { size: bytes.length, copyTo: async (target, start) => void bytes.copy(target, 0, start) };
  return tools.readTensor(tools.rangeReader(file), shape, dtype);
}

/** Integers, bools and the bits of 16-bit floats are listed as numbers of varying length. */
async function readVarints(model: ModelFile, spans: readonly Span[], shape: Shape, dtype: DType): Promise<Tensor> {
  const width = ELEMENT_BYTES[dtype];
  const bytes = Buffer.alloc(countElements(shape) * width);
  let count = 0;
  forEachVarint(await joinSpans(model, spans), (value) => {
    const offset = width * count++;
    if (offset >= bytes.length) return;
    if (width === 8) bytes.writeBigInt64LE(value, offset);
    else bytes.writeUIntLE(Number(BigInt.asUintN(8 * width, value)), offset, width);
  });
  if (count * width !== bytes.length) {
    throw new RangeError(`its shape is ${formatShape(shape)}, but it lists ${count} elements`);
  }
  return fromBuffer(model, bytes, shape, dtype);
}

function listOf(message: TensorMessage, dtype: DType): Span[] {
  if (dtype === "float32") return message.floatData ?? [];
  if (dtype === "float64") return message.doubleData ?? [];
  return (dtype === "int64" ? message.int64Data : message.int32Data) ?? [];
}

async function planReading(model: ModelFile, external: ExternalFiles, message: TensorMessage): Promise<Reading> {
  const { tools } = model;
  const dtype = dtypeOf(message.dataType) as DType;
  const shape = checkShape("its shape", message.dims ?? []);
  const count = countElements(shape);
  const bytes = count * ELEMENT_BYTES[dtype];
  const readSpan = (file: InputFile, { position, length }: Span): Promise<Tensor> =>
    tools.readTensor(tools.rangeReader(file, position, position + length), shape, dtype);
  if (message.segment) throw new Error("a tensor that is stored in segments is not supported");
  if (message.dataLocation === EXTERNAL) {
    const span = await external.locate(message, bytes);
    return () => tools.readSource("its external data", span.path, [], (file) => readSpan(file, span));
  }

  const spans = message.rawData ? [message.rawData as Span] : listOf(message, dtype);
  const stored = totalLength(spans);
  const isVarints = !message.rawData && dtype !== "float32" && dtype !== "float64";
  if (isVarints ? stored < count || stored > count * MAX_VARINT_BYTES : stored !== bytes) {
    throw new RangeError(`it is declared as ${dtype} ${formatShape(shape)}, but holds ${stored} bytes`);
  }
  if (isVarints) return () => readVarints(model, spans, shape, dtype);
  if (spans.length === 1) return () => readSpan(model.file, spans[0]);
  return async () => fromBuffer(model, await joinSpans(model, spans), shape, dtype);
}

/** The tensors that `messages` describe, whose data types must all have a dtype. */
export async function readTensors(model: ModelFile, messages: readonly TensorMessage[]): Promise<Tensor[]> {
  const naming = (index: number) => (cause: Error) => {
    throw new Error(`the tensor ${describe(messages[index].name ?? "")}: ${cause.message}`, { cause });
  };
  const external = new ExternalFiles(model.folder);
  const readings: Reading[] = [];
  for (const [index, message] of messages.entries()) {
    readings.push(await planReading(model, external, message).catch(naming(index)));
  }
  const tensors: Tensor[] = [];
  for (const [index, read] of readings.entries()) tensors.push(await read().catch(naming(index)));
  return tensors;
}
