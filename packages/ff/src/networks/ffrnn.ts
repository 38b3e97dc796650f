import { cat, noGrad, type Tensor, zeros } from "@x/core";
import { checkFinite, checkInteger, checkIntegers, defineSignature, readOptions } from "@x/core/internal";
import { checkRows } from "../checks.js";
import { FFRecurrentLayer, type FFRecurrentLayerOptions, RECURRENT_DEFAULTS } from "../layers/recurrent.js";
import { readLosses } from "../step/losses.js";
import { stackRows } from "../step/rows.js";
import { Frames } from "./frames.js";
import { Network } from "./network.js";

/** The options of `FFRNN`. */
export interface FFRNNOptions {
  /** The frames of a training step. Default 10. */
  kTrain?: number;
  /** `forward` averages the goodness of the frames after this one. Default 3. */
  kTestLow?: number;
  /** The frames that `forward` runs. Default 8. */
  kTestHigh?: number;
  /** Whether positive examples get the high goodness. It is set on every layer. Default true. */
  maximize?: boolean;
  /** What the label is multiplied by once the top layer has normalised it. Default 1. */
  labelScale?: number;
}

/** The options of `FFRNN.fromDimensions`: those of the network and of its layers. */
export interface FFRNNDimensionOptions extends FFRNNOptions, FFRecurrentLayerOptions {
  /** Default 20. */
  lossThreshold?: number;
  /** Default 0.02. */
  lr?: number;
}

const DEFAULTS = { kTrain: 10, kTestLow: 3, kTestHigh: 8, maximize: true, labelScale: 1 };

/** The recurrent Forward-Forward network. The sample is held below its first layer, and the label above its last. */
export class FFRNN extends Network<FFRecurrentLayer> {
  /** @internal */
  static readonly signature = defineSignature<FFRNN>({
    positional: ["layers"],
    options: ["kTrain", "kTestLow", "kTestHigh", "maximize", "labelScale"],
  });

  /** The frames of a training step. */
  readonly kTrain: number;
  /** `forward` averages the goodness of the frames after this one. */
  readonly kTestLow: number;
  /** The frames that `forward` runs. */
  readonly kTestHigh: number;
  /** Whether positive examples get the high goodness. */
  readonly maximize: boolean;
  /** What the normalised label is multiplied by. */
  readonly labelScale: number;

  constructor(layers: readonly FFRecurrentLayer[], options?: FFRNNOptions) {
    super(layers, FFRecurrentLayer);
    const { kTrain, kTestLow, kTestHigh, maximize, labelScale } = readOptions("FFRNN", options, DEFAULTS);
    const units = (layer: FFRecurrentLayer): number => layer.rcFeatures;
    this.checkChain("units", units, (layer) => layer.fwFeatures);
    this.checkChain("inputs from above", (layer) => layer.bwFeatures, units);
    this.kTrain = checkInteger("FFRNN", "kTrain", kTrain, 1);
    this.kTestLow = checkInteger("FFRNN", "kTestLow", kTestLow, -1);
    this.kTestHigh = checkInteger("FFRNN", "kTestHigh", kTestHigh, 1);
    if (kTestLow + 1 >= kTestHigh) {
      throw new RangeError(`FFRNN: no frame lies after kTestLow = ${kTestLow} and before kTestHigh = ${kTestHigh}`);
    }
    this.labelScale = checkFinite("FFRNN", "labelScale", labelScale);
    this.maximize = maximize;
    for (const layer of layers) layer.maximize = maximize;
  }

  /** Builds the network and its layers from `[input, …hidden, classes]`. */
  static fromDimensions(dimensions: readonly number[], options?: FFRNNDimensionOptions): FFRNN {
    const op = "FFRNN.fromDimensions";
    const sizes = checkIntegers(op, "dimensions", dimensions, 1);
    if (sizes.length < 3) throw new RangeError(`${op}: expected [input, …hidden, classes], got [${sizes.join(", ")}]`);
    const settings = readOptions(op, options, { lossThreshold: 20, lr: 0.02, ...RECURRENT_DEFAULTS, ...DEFAULTS });
    const { kTrain, kTestLow, kTestHigh, labelScale, lossThreshold, lr, ...layerOptions } = settings;
    const layers = sizes
      .slice(1, -1)
      .map((units, at) => new FFRecurrentLayer(sizes[at], units, sizes[at + 2], lossThreshold, lr, layerOptions));
    return new FFRNN(layers, { kTrain, kTestLow, kTestHigh, labelScale, maximize: settings.maximize });
  }

  /** The width of a sample. */
  get inFeatures(): number {
    return this.layers[0].fwFeatures;
  }

  /** The width of a label. */
  get outputClasses(): number {
    return this.layers[this.layers.length - 1].bwFeatures;
  }

  #checkPair(op: string, x: Tensor, y: Tensor): number {
    const [rows] = checkRows(op, "the samples", x, this.inFeatures).shape;
    checkRows(op, "the labels", y, this.outputClasses, rows);
    return rows;
  }

  /** The mean goodness over the layers and the frames after `kTestLow`, for samples `x` with one-hot labels `y`. */
  forward(x: Tensor, y: Tensor): Tensor {
    this.#checkPair("FFRNN", x, y);
    return this.judgeGroups(x, y);
  }

  /** @internal `forward` for groups of `labels` that all go with the same `samples`. */
  judgeGroups(samples: Tensor, labels: Tensor): Tensor {
    const [batch] = checkRows("FFRNN", "the samples", samples, this.inFeatures).shape;
    const [rows] = checkRows("FFRNN", "the labels", labels, this.outputClasses).shape;
    const total = zeros([rows], { dtype: samples.dtype, device: samples.device });
    if (rows === 0) return total;
    const { isWatched } = this;
    return noGrad(() => {
      const frames = new Frames(this.layers, samples, labels, this.labelScale);
      for (let frame = 0; frame < this.kTestHigh; frame++) {
        for (const [index, { meanSquare, output }] of frames.advance().entries()) {
          const goodness = this.layers[index].score(meanSquare);
          if (isWatched) this.notify([goodness, output.clone()], index, frame);
          // A layer that the label has not reached yet has one group of rows for all.
          if (frame > this.kTestLow) total.view([-1, batch]).add_(goodness.view([-1, batch]));
        }
      }
      return total.div_(this.layers.length * (this.kTestHigh - this.kTestLow - 1));
    });
  }

  /** Runs `kTrain` frames, in each of which every layer makes one step. Returns each layer's mean loss. */
  runTrain(xPos: Tensor, yPos: Tensor, xNeg: Tensor, yNeg: Tensor): number[] {
    const positives = this.#checkPair("runTrain", xPos, yPos);
    const rows = positives + this.#checkPair("runTrain", xNeg, yNeg);
    const frames = new Frames(this.layers, stackRows(xPos, xNeg), cat([yPos, yNeg]), this.labelScale);
    const steps: Tensor[] = [];
    for (let frame = 0; frame < this.kTrain; frame++) {
      const drives = frames.drives();
      steps.push(...this.layers.map((layer, index) => layer.learn({ ...drives[index], rows }, positives)));
      if (frame + 1 < this.kTrain) frames.advance(drives);
    }
    const losses = this.layers.map(() => 0);
    for (const [step, loss] of readLosses(steps).entries()) losses[step % losses.length] += loss / this.kTrain;
    return losses;
  }
}
