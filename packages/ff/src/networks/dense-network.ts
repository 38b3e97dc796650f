import { cat, type Tensor } from "@x/core";
import { checkFinite, checkInteger, repeatRows } from "@x/core/internal";
import { checkRows } from "../checks.js";
import type { Drive } from "../layers/goodness-layer.js";
import { FFLinear } from "../layers/linear.js";
import type { Activity } from "../step/activity.js";
import { readLosses } from "../step/losses.js";
import { areKnownEqual, normalizeRows, rowDivisor, stackRows } from "../step/rows.js";
import { Network } from "./network.js";

/** The options that `FFNet` and `FFC` share. */
export interface DenseNetworkOptions {
  /** Whether positive examples get the high goodness. It is set on every layer. Default true. */
  maximize?: boolean;
  /** The width of the one-hot label at the end of each row. Default 10. */
  outputClasses?: number;
  /** What the network multiplies the label by, to make it count beside a wide sample. Default 1. */
  labelScale?: number;
}

/** The defaults of `DenseNetworkOptions`. */
export const DENSE_DEFAULTS = { maximize: true, outputClasses: 10, labelScale: 1 };

/** The base of `FFNet` and `FFC`: a stack of `FFLinear` layers over rows that end in a label. */
export abstract class DenseNetwork extends Network<FFLinear> {
  /** Whether positive examples get the high goodness. */
  readonly maximize: boolean;
  /** The width of the label. */
  readonly outputClasses: number;
  /** What the label is multiplied by. */
  readonly labelScale: number;

  constructor(layers: readonly FFLinear[], { maximize, outputClasses, labelScale }: Required<DenseNetworkOptions>) {
    super(layers, FFLinear);
    const op = new.target.name;
    this.checkChain(
      "outputs",
      (layer) => layer.outFeatures,
      (layer) => layer.inFeatures,
    );
    this.outputClasses = checkInteger(op, "outputClasses", outputClasses, 1);
    this.labelScale = checkFinite(op, "labelScale", labelScale);
    if (labelScale !== 1 && outputClasses >= this.inFeatures) {
      throw new RangeError(`${op}: ${this.inFeatures} inputs cannot hold a sample and a label of ${outputClasses}`);
    }
    this.maximize = maximize;
    for (const layer of layers) layer.maximize = maximize;
  }

  /** The width of a sample and its label together. */
  get inFeatures(): number {
    return this.layers[0].inFeatures;
  }

  #split(x: Tensor): Tensor[] {
    return x.detach().split([this.inFeatures - this.outputClasses, this.outputClasses], 1);
  }

  /** Checks the rows of `x`, and applies `labelScale`. */
  protected scaled(op: string, x: Tensor): Tensor {
    checkRows(op, "the input", x, this.inFeatures);
    if (this.labelScale === 1) return x;
    const [samples, labels] = this.#split(x);
    return cat([samples, labels.mul(this.labelScale)], 1);
  }

  /** The first layer's input, for groups of `labels` that all go with the same `samples`. */
  protected driveFirst(samples: Tensor, labels: Tensor): Drive {
    const [first, [batch], [rows]] = [this.layers[0], samples.shape, labels.shape];
    const lengths = labels.norm({ dim: 1, keepdim: true });
    if (areKnownEqual(repeatRows(lengths.narrow(0, 0, batch), rows), lengths)) return this.driveShared(samples, labels);
    const whole = cat([repeatRows(samples, rows), labels.mul(this.labelScale)], 1);
    return first.drive(normalizeRows(whole, first.normalize));
  }

  /** @internal `driveFirst` for labels of equal length. Those leave a sample the same, so it is multiplied only once. */
  protected driveShared(samples: Tensor, labels: Tensor): Drive {
    const [first, [batch], [rows, width]] = [this.layers[0], samples.shape, labels.shape];
    const scaled = labels.mul(this.labelScale);
    const lengths = scaled.narrow(0, 0, batch).norm({ dim: 1, keepdim: true });
    const norm = samples.norm({ dim: 1, keepdim: true }).hypot(lengths);
    const divisor = rowDivisor(norm, samples.shape[1] + width, first.normalize);
    return first.drive(samples.div(divisor), scaled.div(repeatRows(divisor, rows)));
  }

  /** The input of the layer above the one numbered `index`. It uses up that layer's `activity`. */
  protected driveNext(index: number, activity: Activity): Drive {
    const next = this.layers[index + 1];
    const drive = next.drive(next.receive(activity));
    activity.release?.();
    return drive;
  }

  #drivePair(op: string, xPos: Tensor, xNeg: Tensor): Drive {
    if (this.outputClasses < this.inFeatures && xPos.shape[0] > 0 && xPos.shape[0] === xNeg.shape[0]) {
      const [positive, negative] = [this.#split(xPos), this.#split(xNeg)];
      return this.driveFirst(stackRows(positive[0], negative[0]), cat([positive[1], negative[1]]));
    }
    const [first] = this.layers;
    return first.drive(normalizeRows(this.scaled(op, cat([xPos.detach(), xNeg.detach()])), first.normalize));
  }

  /** Trains each layer in turn on the output of the one below as updated. Returns each layer's loss before its step. */
  runTrainCombined(xPos: Tensor, xNeg: Tensor): number[] {
    const op = "runTrainCombined";
    const [positives] = checkRows(op, "xPos", xPos, this.inFeatures).shape;
    let drive = this.#drivePair(op, xPos, checkRows(op, "xNeg", xNeg, this.inFeatures));
    const losses = this.layers.map((layer, index) => {
      const loss = layer.learn(drive, positives);
      const activity = index + 1 < this.layers.length ? layer.respond(drive) : null;
      for (const term of drive.terms) term.release();
      if (activity) drive = this.driveNext(index, activity);
      return loss;
    });
    return readLosses(losses);
  }
}
