import { type Tensor, zeros } from "@x/core";
import { TableEncoder } from "@x/core/data";
import {
  checkChoice,
  checkFunction,
  checkInstance,
  describe,
  formatShape,
  readOptions,
  sameShape,
} from "@x/core/internal";
import { type Layer, Module } from "@x/nn";
import { exportOnnx } from "@x/onnx";
import { outputsOf } from "../fit/learner.js";
import { areNames, isImageShape, type PredictorInput, toMetadata } from "./description.js";

/** The options of `savePredictor`. Give either `encoder` or `imageShape`. */
export interface SavePredictorOptions {
  /** For a model of tables: what made its inputs. */
  encoder?: TableEncoder;
  /** For a model of images: their channels, height and width. */
  imageShape?: readonly number[];
  /** The bits of an image's levels. Default 8. */
  depth?: 8 | 16;
  /** Turns float32 features or levels into the model's inputs. It becomes part of the graph. */
  prepare?: (inputs: Tensor) => Tensor;
  /** The names of the classes that the model scores. Without them, it predicts one number. */
  classes?: readonly string[];
  /** The name of what is predicted. Default `"prediction"`. */
  label?: string;
}

const OP = "savePredictor";
const DEFAULTS = {
  encoder: undefined,
  imageShape: undefined,
  depth: 8,
  prepare: (inputs: Tensor): Tensor => inputs,
  classes: [],
  label: "prediction",
} as const;
/** More than one, so that nothing takes the batch for a dimension to squeeze. */
const EXAMPLES = 2;

function readInput({ encoder, imageShape, depth }: SavePredictorOptions): PredictorInput {
  if (encoder instanceof TableEncoder && imageShape === undefined) return { kind: "table", encoder };
  if (encoder === undefined && isImageShape(imageShape)) {
    return { kind: "images", shape: imageShape, depth: checkChoice(OP, "depth", depth, [8, 16] as const) };
  }
  throw new TypeError(`${OP}: give either a TableEncoder as encoder, or imageShape as [1 or 3, height, width]`);
}

/** Class scores as probabilities, or one number a sample. */
function finish(outputs: Tensor, classCount: number): Tensor {
  const [, ...shape] = outputs.shape;
  if (classCount > 0 && sameShape(shape, [classCount])) return outputs.softmax(1);
  if (classCount === 0 && (shape.length === 0 || sameShape(shape, [1]))) return outputs.flatten();
  const expected =
    classCount > 0 ? `a score for each of ${classCount} classes` : "one number, since no classes are given";
  throw new RangeError(`${OP}: the model gives ${formatShape(shape)} for a sample; expected ${expected}`);
}

class Served extends Module {
  constructor(
    readonly model: Layer,
    readonly prepare: (inputs: Tensor) => Tensor,
    readonly classCount: number,
  ) {
    super();
  }

  forward(inputs: Tensor): Tensor {
    return finish(outputsOf(this.model, this.prepare(inputs)), this.classCount);
  }
}

/** Saves a model as one ONNX file that also says how its inputs are made and what its outputs mean. */
export async function savePredictor(path: string | URL, model: Layer, options: SavePredictorOptions): Promise<void> {
  const settings = readOptions(OP, options, DEFAULTS);
  const { classes, label, prepare } = settings;
  checkInstance(OP, "the model", model, Module);
  checkFunction(OP, "prepare", prepare);
  if (!areNames(classes)) throw new TypeError(`${OP}: classes must be an array of strings, got ${describe(classes)}`);
  if (typeof label !== "string") throw new TypeError(`${OP}: label must be a string, got ${describe(label)}`);
  const input = readInput(settings);
  const shape = input.kind === "table" ? [input.encoder.features.length] : input.shape;
  const example = zeros([EXAMPLES, ...shape], { dtype: "float32", device: model.parameters()[0]?.device });
  await exportOnnx(path, new Served(model, prepare, classes.length), example, {
    inputNames: ["inputs"],
    outputNames: [classes.length > 0 ? "probabilities" : "values"],
    metadata: toMetadata({ input, classes, label }),
  });
}
