import { type Tensor, where } from "@x/core";
import { checkFinite, checkPositive, readOptions, withTemporaries } from "@x/core/internal";
import { checkSameShape } from "../labels.js";
import { ErrorState, RootMeanErrorState } from "../states/errors.js";
import { NormalizedMeanSquaredErrorState } from "../states/normalized.js";
import { BaseStateMetric, type StateMetricOptions } from "./base.js";

/** A metric of real-valued predictions and targets of one shape. Its state is by default an `ErrorState`. */
abstract class RegressionMetric extends BaseStateMetric {
  constructor(options?: StateMetricOptions) {
    super(readOptions(new.target.name, options, { state: new ErrorState() }).state);
  }

  /** What the state is given, from float64 inputs. */
  protected abstract errors(prediction: Tensor, target: Tensor): Tensor[];

  forward(prediction: Tensor, target: Tensor): void {
    checkSameShape(this.constructor.name, prediction, target);
    this.state.update(...withTemporaries(() => this.errors(prediction.to("float64"), target.detach().to("float64"))));
  }
}

/** |p − t|. */
export class AbsoluteError extends RegressionMetric {
  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    return [prediction.sub(target).abs()];
  }
}

/** The options of the relative errors. */
export interface RelativeErrorOptions extends StateMetricOptions {
  /** The least denominator. Default 1e-8. */
  eps?: number;
}

/** |p − t| / max(|t|, eps). */
export class AbsoluteRelativeError extends RegressionMetric {
  readonly eps: number;

  constructor(options?: RelativeErrorOptions) {
    const { eps, state } = readOptions(new.target.name, options, { eps: 1e-8, state: undefined });
    super({ state });
    this.eps = checkPositive(new.target.name, "eps", checkFinite(new.target.name, "eps", eps));
  }

  /** What the error is relative to. */
  protected magnitude(_prediction: Tensor, target: Tensor): Tensor {
    return target.abs();
  }

  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    const denominator = this.magnitude(prediction, target).clamp({ min: this.eps });
    return [prediction.sub(target).abs().div(denominator)];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { eps: this.eps, ...super.printedOptions() };
  }
}

/** |p − t| / max((|p| + |t|) / 2, eps). */
export class SymmetricAbsoluteRelativeError extends AbsoluteRelativeError {
  protected override magnitude(prediction: Tensor, target: Tensor): Tensor {
    return prediction.abs().add(target.abs()).div(2);
  }
}

/** The options of `LogCoshError`. */
export interface LogCoshErrorOptions extends StateMetricOptions {
  /** The size of error at which it turns from quadratic to linear. Default 1. */
  scale?: number;
}

/** ln cosh((p − t) / scale), without overflow for large errors or cancellation for small ones. */
export class LogCoshError extends RegressionMetric {
  readonly scale: number;

  constructor(options?: LogCoshErrorOptions) {
    const { scale, state } = readOptions(new.target.name, options, { scale: 1, state: undefined });
    super({ state });
    this.scale = checkPositive(new.target.name, "scale", checkFinite(new.target.name, "scale", scale));
  }

  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    const z = prediction.sub(target).abs().div(this.scale);
    // cosh z = 1 + 2 sinh²(z / 2), and from 20 on it is e^z / 2 to the last bit.
    return [where(z.gt(20), z.sub(Math.LN2), z.div(2).sinh().square().mul(2).log1p())];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { scale: this.scale, ...super.printedOptions() };
  }
}

/** (p − t)². */
export class SquaredError extends RegressionMetric {
  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    return [prediction.sub(target).square()];
  }
}

/** (p − t)², by default into a `RootMeanErrorState`. */
export class RootMeanSquaredError extends SquaredError {
  constructor(options?: StateMetricOptions) {
    super(readOptions(new.target.name, options, { state: new RootMeanErrorState() }));
  }
}

/** (ln(1 + p) − ln(1 + t))², for values above −1. */
export class SquaredLogError extends RegressionMetric {
  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    return [prediction.log1p().sub(target.log1p()).square()];
  }
}

/** (asinh p − asinh t)². */
export class SquaredAsinhError extends RegressionMetric {
  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    return [prediction.asinh().sub(target.asinh()).square()];
  }
}

/** Σ (p − t)² / Σ t². Its state takes the absolute errors and the targets. */
export class NormalizedMeanSquaredError extends RegressionMetric {
  constructor(options?: StateMetricOptions) {
    super(readOptions(new.target.name, options, { state: new NormalizedMeanSquaredErrorState() }));
  }

  protected errors(prediction: Tensor, target: Tensor): Tensor[] {
    return [prediction.sub(target).abs(), target];
  }
}
