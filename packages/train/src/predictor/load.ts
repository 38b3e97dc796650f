import { stack, type Tensor } from "@x/core";
import {
  type EncodeOptions,
  loadImage,
  loadTable,
  type TableEncoder,
  type TableRow,
  type TableRows,
} from "@x/core/data";
import { compile } from "@x/core/graph";
import { describe, isPlainObject } from "@x/core/internal";
import type { Source } from "@x/core/io";
import { loadOnnx } from "@x/onnx";
import { fromMetadata, type PredictorInput } from "./description.js";

/** What is predicted for one row or image. */
export interface Prediction {
  /** The likeliest class, or the number. */
  prediction: string | number;
  /** How likely that class is. A number has none. */
  probability?: number;
  /** How likely each of the predictor's `classes` is. */
  probabilities?: number[];
}

/** For a table: a row, rows, or a CSV file. For images: one file or several. A file is a path, a URL or bytes. */
export type PredictorData = TableRow | TableRows | Source | readonly Source[];

/** A trained model with all that it needs to predict from users' data. */
export interface Predictor {
  /** What it takes. */
  readonly input: PredictorInput;
  /** The names of the classes. Empty if it predicts a number. */
  readonly classes: readonly string[];
  /** The name of what it predicts. */
  readonly label: string;
  /** One prediction for each row or image, in their order. The network runs off the event loop. */
  predict(data: PredictorData, options?: EncodeOptions): Promise<Prediction[]>;
}

const OP = "Predictor.predict";
const ROWS_AT_ONCE = 1024;
const IMAGES_AT_ONCE = 16;

const isSource = (data: unknown): data is Source =>
  typeof data === "string" || data instanceof URL || data instanceof Uint8Array;

/** The columns that an encoder reads. */
export function usedColumns(encoder: TableEncoder): string[] {
  return encoder.columns.filter(({ kind }) => kind !== "leftOut").map(({ name }) => name);
}

async function* rowBatches(encoder: TableEncoder, data: PredictorData, options?: EncodeOptions): AsyncIterable<Tensor> {
  const given = isSource(data)
    ? await loadTable(data, { expect: usedColumns(encoder), decimal: options?.decimal })
    : data;
  const isOneRow = isPlainObject(given) && !Array.isArray(given.rows);
  // All rows are encoded together, since any of them may show in which order a column's dates are written.
  const features = encoder.encode((isOneRow ? [given] : given) as TableRows, options);
  if (features.shape[0] > 0) yield* features.split(ROWS_AT_ONCE);
}

async function* imageBatches(
  { shape, depth }: PredictorInput & { kind: "images" },
  data: PredictorData,
): AsyncIterable<Tensor> {
  const sources: unknown = isSource(data) ? [data] : data;
  if (!Array.isArray(sources) || !sources.every(isSource)) {
    throw new TypeError(`${OP}: this model takes images, as paths or bytes, got ${describe(data)}`);
  }
  const [channels, ...size] = shape;
  for (let first = 0; first < sources.length; first += IMAGES_AT_ONCE) {
    const reading = sources
      .slice(first, first + IMAGES_AT_ONCE)
      .map((source) => loadImage(source, { channels, size, depth }));
    yield stack(await Promise.all(reading)).to("float32");
  }
}

function interpret(outputs: Tensor, classes: readonly string[]): Prediction[] {
  if (!outputs.isfinite().all().item())
    throw new RangeError(`${OP}: the model gave NaN or an infinity; look for extreme inputs`);
  if (classes.length === 0) return (outputs.toArray() as number[]).map((prediction) => ({ prediction }));
  if (outputs.shape[1] !== classes.length)
    throw new RangeError(`${OP}: the model does not score the ${classes.length} classes that it names`);
  const likeliest = outputs.argmax(1).toArray() as number[];
  return (outputs.toArray() as number[][]).map((probabilities, row) => ({
    prediction: classes[likeliest[row]],
    probability: probabilities[likeliest[row]],
    probabilities,
  }));
}

/** Loads what `savePredictor` or `x train` wrote. It needs none of the model's code. */
export async function loadPredictor(source: Source): Promise<Predictor> {
  const model = await loadOnnx(source);
  const name = source instanceof Uint8Array ? "the file" : String(source);
  const { input, classes, label } = fromMetadata("loadPredictor", name, model.metadata);
  const compiled = compile(model);
  async function predict(data: PredictorData, options?: EncodeOptions): Promise<Prediction[]> {
    const predictions: Prediction[] = [];
    for await (const batch of input.kind === "table"
      ? rowBatches(input.encoder, data, options)
      : imageBatches(input, data)) {
      predictions.push(...interpret(await compiled.forwardAsync(batch), classes));
    }
    return predictions;
  }
  return { input, classes, label, predict };
}
