import type { Tensor } from "@x/core";
import { checkRange } from "@x/core/internal";
import type { OptimizerParameters } from "../optimizer.js";
import { MomentOptimizer } from "./moment-optimizer.js";
import {
  type AmsgradOptions,
  adamDirection,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
  updateMoments,
} from "./moments.js";

/** The options of `AdamP`. */
export interface AdamPOptions extends MomentOptions, AmsgradOptions {
  /** A parameter counts as scale-invariant if its cosine with its gradient is within ±delta / √numel. Default 0.1. */
  delta?: number;
}

/** Adam that keeps its step from lengthening a parameter whose scale the loss ignores (arXiv:2006.08217). */
export class AdamP extends MomentOptimizer<AdamPOptions> {
  constructor(parameters: OptimizerParameters<AdamPOptions>, options?: AdamPOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, amsgrad: false, delta: 0.1 });
  }

  protected override checkOptions(op: string, options: Required<AdamPOptions>): void {
    super.checkOptions(op, options);
    checkRange(op, "delta", options.delta, 0);
  }

  protected direction(
    parameter: Tensor,
    gradient: Tensor,
    state: MomentState,
    options: Required<AdamPOptions>,
  ): Tensor {
    updateMoments(state, gradient, options);
    const direction = adamDirection(state, options);
    const length = parameter.norm();
    const lengths = length.mul(gradient.norm());
    const cosine = parameter.mul(gradient).sum().div(lengths).maskedFill(lengths.eq(0), 0);
    const isInvariant = cosine.abs().lt(options.delta / Math.sqrt(parameter.numel()));
    const scale = length.add(options.eps);
    const radial = parameter.div(scale.maskedFill(scale.eq(0), 1));
    return direction.addcmul_(radial, radial.mul(direction).sum().mul(isInvariant), { value: -1 });
  }
}
