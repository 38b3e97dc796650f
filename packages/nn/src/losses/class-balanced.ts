import { Tensor, tensor } from "@x/core";
import { checkNumber, defineSignature, readOptions } from "@x/core/internal";
import { checkRank, checkShapeIs } from "../checks.js";
import { Module } from "../module/module.js";
import { type ModuleConfig, setupModule } from "../module/setup.js";
import type { Criterion } from "../module/wrappers.js";
import { Loss } from "./loss.js";

/** A loss with one weight for each class. */
export interface WeightedCriterion extends Criterion {
  weight: Tensor | null;
}

/** The options of `ClassBalancedWrapper`. */
export interface ClassBalancedOptions {
  /** From 0, which weighs all classes alike, toward 1, which weighs each by 1 / its count. Default 0.99. */
  beta?: number;
}

/**
 * Multiplies the class weights of `criterion` by (1 − β) / (1 − β^n), where n is the number of training samples of
 * each class, and then stands in for it.
 *
 * From "Class-Balanced Loss Based on Effective Number of Samples".
 */
export class ClassBalancedWrapper extends Module {
  /** @internal */
  static readonly signature = defineSignature<ClassBalancedWrapper>({
    positional: ["criterion", "numSamples"],
    // The counts have been multiplied into the criterion's weights, so neither argument can be read back.
    derived: () => null,
  });

  readonly criterion: WeightedCriterion;
  readonly beta: number;

  constructor(
    criterion: WeightedCriterion | ModuleConfig,
    numSamples: Tensor | readonly number[],
    options?: ClassBalancedOptions,
  ) {
    super();
    const op = new.target.name;
    const { beta } = readOptions(op, options, { beta: 0.99 });
    if (!(checkNumber(op, "beta", beta) >= 0 && beta < 1)) {
      throw new RangeError(`${op}: beta must lie in [0, 1), got ${beta}`);
    }
    this.beta = beta;
    this.criterion = setupModule<WeightedCriterion>(criterion);
    const { weight } = this.criterion;
    if (weight !== null && !(weight instanceof Tensor)) {
      throw new TypeError(`${op}: ${this.criterion.constructor.name} has no class weights`);
    }
    const counts = checkRank(op, "numSamples", Array.isArray(numSamples) ? tensor(numSamples) : numSamples, 1);
    if (!counts.gt(0).all().item()) throw new RangeError(`${op}: every class needs a count above 0 in numSamples`);
    if (weight) checkShapeIs(op, "numSamples", counts, weight.shape);

    const factors = counts
      .detach()
      .to("float64")
      .mul(Math.log(beta))
      .expm1()
      .reciprocal()
      .mul(beta - 1);
    const balanced = weight ? weight.mul(factors.to(weight)) : factors.to("float32");
    // Checkpoints of a `Loss` that was built without weights have no key for them.
    const persistent = weight ? "weight" in this.criterion.stateDict() : !(this.criterion instanceof Loss);
    this.criterion.registerBuffer("weight", balanced, { persistent });
  }

  forward(input: Tensor, target: Tensor): Tensor {
    return this.criterion.forward(input, target);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { beta: this.beta };
  }
}
