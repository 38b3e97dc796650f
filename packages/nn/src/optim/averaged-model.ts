import { type Device, noGrad, type Tensor, zeros } from "@x/core";
import { accumulatorType, checkFunction, checkInstance, checkRange, formatShape, readOptions } from "@x/core/internal";
import { copyModule, type DeepCopyOptions } from "../module/copy/deep-copy.js";
import { type Layer, Module } from "../module/module.js";

/** The options of `AveragedModel`. */
export interface AveragedModelOptions<Model extends Module = Module> extends DeepCopyOptions<Model> {
  /**
   * The share of the average that each update keeps, such as 0.999, or a function that gives it from the number of
   * earlier updates. By default all updates count equally.
   */
  decay?: number | ((updates: number) => number);
  /** Averages floating-point buffers too, such as the statistics of batch norm, and does not just copy them. */
  useBuffers?: boolean;
  /** Where the average is kept. Default: where the model is. */
  device?: Device;
}

const OP = "AveragedModel";

const equalShares = (updates: number): number => updates / (updates + 1);

/** The tensors of the average, each with the model's tensor of the same key. */
function pairUp(own: [string, Tensor][], given: [string, Tensor][]): [average: Tensor, latest: Tensor][] {
  const [expected, got] = [own, given].map((list) => list.map(([key, { shape }]) => `${key} ${formatShape(shape)}`));
  const odd = expected.find((entry, at) => entry !== got[at]) ?? got[expected.length];
  if (odd !== undefined) throw new RangeError(`updateParameters: the model and its average differ at ${odd}`);
  return own.map(([, average], at) => [average, given[at][1]]);
}

/**
 * A frozen copy of a model whose weights are a running average of the model's: an exponential moving average with
 * `decay`, and otherwise that of stochastic weight averaging.
 *
 * @example
 * ```ts
 * import { Linear } from "@x/nn";
 * import { AveragedModel } from "@x/nn/optim";
 *
 * const model = new Linear(4, 2);
 * const average = new AveragedModel(model, { decay: 0.999 });
 * average.updateParameters(model); // after each step of the optimizer
 * ```
 */
export class AveragedModel<Model extends Module = Layer> extends Module {
  /** The copy. A 16-bit model is averaged in float32, since small updates would otherwise be rounded away. */
  readonly module: Model;
  /** The number of updates so far. */
  declare nAveraged: Tensor;
  /** As in the options. */
  decay: number | ((updates: number) => number);
  /** As in the options. */
  useBuffers: boolean;

  constructor(model: Model, options?: AveragedModelOptions<Model>) {
    super();
    const defaults = { decay: equalShares, useBuffers: false, device: undefined, build: undefined };
    const { decay, useBuffers, device, build } = readOptions(OP, options, defaults);
    this.decay = typeof decay === "number" ? checkRange(OP, "decay", decay, 0, 1) : checkFunction(OP, "decay", decay);
    this.useBuffers = useBuffers;
    this.module = copyModule(OP, model, { build }).requiresGrad_(false);
    const isNarrow = ({ dtype }: Tensor): boolean => dtype !== accumulatorType(dtype) && dtype.includes("float");
    if (this.module.parameters().some(isNarrow)) this.module.to("float32");
    if (device !== undefined) this.module.to({ device });
    this.registerBuffer("nAveraged", zeros([], { dtype: "int64", device: "cpu" }));
  }

  /** Moves the average toward the present weights of `model`. The first update copies them. */
  updateParameters(model: Model): void {
    checkInstance("updateParameters", "the model", model, Module);
    const parameters = pairUp(this.module.namedParameters(), model.namedParameters());
    const buffers = pairUp(this.module.namedBuffers(), model.namedBuffers());
    const updates = this.nAveraged.item();
    const decay = updates === 0 ? 0 : typeof this.decay === "number" ? this.decay : this.decay(updates);
    checkRange("updateParameters", "decay", decay, 0, 1);
    const update = ([average, latest]: Tensor[], isAveraged: boolean): void => {
      const moved = latest.to({ dtype: average.dtype, device: average.device });
      if (isAveraged && decay > 0 && average.isFloatingPoint()) average.lerp_(moved, 1 - decay);
      else average.copy_(moved);
    };
    noGrad(() => {
      for (const pair of parameters) update(pair, true);
      for (const pair of buffers) update(pair, this.useBuffers);
      this.nAveraged.add_(1);
    });
  }

  /** Runs the averaged model. */
  forward(...inputs: Parameters<Model["forward"]>): ReturnType<Model["forward"]> {
    return this.module.forward(...inputs) as ReturnType<Model["forward"]>;
  }
}
