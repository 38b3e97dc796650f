import { Tensor, tensor } from "@x/core";
import { checkRange, defineSignature, describe } from "@x/core/internal";
import { checkRank } from "../checks.js";
import {
  type ClassLossOptions,
  type ClassLossSettings,
  readClassLossOptions,
} from "../functional/loss/class-targets.js";
import type { Reduction } from "../functional/loss/reduction.js";
import { Module } from "../module/module.js";

/** The options of a loss function as its module takes them, with more ways to give the class weights. */
export type LossOptions<FunctionOptions = ClassLossOptions> = Omit<FunctionOptions, "weight"> & {
  /** One factor for each class. A single number a stands for [a, 1 − a]. Default: 1 for all. */
  weight?: Tensor | readonly number[] | number | null;
};

function weightTensor(op: string, weight: unknown): Tensor {
  if (typeof weight === "number") return tensor([checkRange(op, "a single weight", weight, 0, 1), 1 - weight]);
  if (weight instanceof Tensor)
    return weight
      .detach()
      .to(weight.isFloatingPoint() ? weight.dtype : "float32")
      .clone();
  if (Array.isArray(weight)) return tensor(weight);
  throw new TypeError(`${op}: weight must be a tensor, an array or a number, got ${describe(weight)}`);
}

/** Splits `options` into those of `Loss` and a subclass's `own`. */
export function splitLossOptions<Own extends object>(
  op: string,
  options: (LossOptions & Partial<Own>) | undefined,
  own: Own,
): [shared: ClassLossSettings, own: Own] {
  const [shared, rest] = readClassLossOptions(op, options as ClassLossOptions & Partial<Own>, own);
  const weight = shared.weight === null ? null : checkRank(op, "weight", weightTensor(op, shared.weight), 1);
  return [{ ...shared, weight }, rest];
}

/** The base of losses over classes: it holds the class weights, the ignored target and the reduction. */
export class Loss extends Module {
  /** @internal */
  static readonly signature = defineSignature<Loss>({ options: ["weight", "ignoreIndex", "reduction"] });

  /** One factor for each class. It is part of the state if it was given. */
  declare weight: Tensor | null;
  readonly ignoreIndex: number;
  readonly reduction: Reduction;

  constructor(options?: LossOptions) {
    super();
    const [{ weight, ignoreIndex, reduction }] = splitLossOptions(new.target.name, options, {});
    this.registerBuffer("weight", weight);
    this.ignoreIndex = ignoreIndex;
    this.reduction = reduction;
  }

  /** The three options, to pass to a loss function. */
  protected get settings(): Required<ClassLossOptions> {
    return { weight: this.weight, ignoreIndex: this.ignoreIndex, reduction: this.reduction };
  }

  forward(_input: Tensor, _target: Tensor): Tensor {
    throw new TypeError(`${this.constructor.name} has no formula: extend Loss and override forward`);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...this.settings, weight: this.weight ?? undefined };
  }
}
