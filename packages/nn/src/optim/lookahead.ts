import { noGrad, type Tensor } from "@x/core";
import { accumulatorType, checkInstance, checkInteger, checkRange, describe, readOptions } from "@x/core/internal";
import { findMisfit, refuseMisfits } from "../module/state.js";
import { Optimizer, type ParameterGroup, type ParameterState } from "./optimizer.js";
import { checkLayout, type OptimizerStateDict } from "./saved-state.js";

/** The options of `Lookahead`. */
export interface LookaheadOptions {
  /** How far the slow weights move towards the fast ones, from 0 to 1. Default 0.5. */
  syncRate?: number;
  /** The number of steps from one such move to the next. Default 6. */
  syncPeriod?: number;
}

function slowCopy(values: Tensor, { dtype, device }: Tensor): Tensor {
  const wide = values.detach().to({ dtype: accumulatorType(dtype), device });
  return wide.clone();
}

/**
 * Lets another optimizer take `syncPeriod` steps, and then keeps only the share `syncRate` of their sum
 * (arXiv:1907.08610). It copies the parameters when it is built, so load the model's weights first.
 */
export class Lookahead<
  Options extends { lr?: number } = { lr?: number },
  State extends ParameterState = ParameterState,
> extends Optimizer<Options, State> {
  /** The optimizer that takes the fast steps. */
  readonly optimizer: Optimizer<Options, State>;
  /** The groups of `optimizer` themselves, so a scheduler on either optimizer reaches both. */
  override readonly paramGroups: ParameterGroup<Options>[];
  readonly syncRate: number;
  readonly syncPeriod: number;
  #slowWeights = new Map<Tensor, Tensor>();
  #steps = 0;

  constructor(optimizer: Optimizer<Options, State>, options?: LookaheadOptions) {
    const op = new.target.name;
    checkInstance(op, "the inner optimizer", optimizer, Optimizer);
    if (optimizer instanceof Lookahead) throw new TypeError(`${op}: the inner optimizer cannot be a Lookahead`);
    const { syncRate, syncPeriod } = readOptions(op, options, { syncRate: 0.5, syncPeriod: 6 });
    super(optimizer.paramGroups, undefined, optimizer.defaults as Required<Options>);
    this.optimizer = optimizer;
    this.paramGroups = optimizer.paramGroups;
    this.syncRate = checkRange(op, "syncRate", syncRate, 0, 1);
    this.syncPeriod = checkInteger(op, "syncPeriod", syncPeriod, 1);
    this.#copyNewParameters();
  }

  #parameters(): Tensor[] {
    return this.paramGroups.flatMap(({ params }) => params);
  }

  /** Groups can also be added through the inner optimizer, so this runs before each use of the copies. */
  #copyNewParameters(): void {
    for (const parameter of this.#parameters()) {
      if (!this.#slowWeights.has(parameter)) this.#slowWeights.set(parameter, slowCopy(parameter, parameter));
    }
  }

  #synchronize(): void {
    for (const [parameter, kept] of this.#slowWeights) {
      const dtype = accumulatorType(parameter.dtype);
      // The module may have been moved since the copy was made.
      const slow = kept.to({ dtype, device: parameter.device });
      parameter.copy_(slow.lerp_(parameter.to(dtype), this.syncRate));
      this.#slowWeights.set(parameter, slow);
    }
  }

  override addParamGroup(group: Options & { params: Iterable<Tensor> }): void {
    // The base constructor passes the inner optimizer's own groups, before that optimizer is known.
    this.optimizer?.addParamGroup(group);
  }

  override stateOf(parameter: Tensor): State {
    return this.optimizer.stateOf(parameter);
  }

  protected update(): never {
    throw new TypeError(`${this.constructor.name} updates parameters only through its inner optimizer`);
  }

  override step(): void;
  override step<Loss>(closure: () => Loss): Loss;
  override step<Loss>(closure?: () => Loss): Loss | undefined {
    this.#copyNewParameters();
    const loss = this.optimizer.step(closure as () => Loss);
    if (++this.#steps % this.syncPeriod === 0) noGrad(() => this.#synchronize());
    return loss;
  }

  /** The inner optimizer's state, with a `slow_weight` for each parameter and `lookahead_step` in each group. */
  override stateDict(): OptimizerStateDict {
    this.#copyNewParameters();
    const { state, param_groups } = this.optimizer.stateDict();
    for (const [id, parameter] of this.#parameters().entries()) {
      state[id] = { ...state[id], slow_weight: this.#slowWeights.get(parameter) as Tensor };
    }
    return { state, param_groups: param_groups.map((group) => ({ ...group, lookahead_step: this.#steps })) };
  }

  override loadStateDict(saved: OptimizerStateDict): void {
    const owner = this.constructor.name;
    checkLayout(owner, saved, this.paramGroups);
    const steps = saved.param_groups[0].lookahead_step as number;
    const problems = Number.isSafeInteger(steps) && steps >= 0 ? [] : [`"lookahead_step" cannot be ${describe(steps)}`];
    const ids = saved.param_groups.flatMap(({ params }) => params);
    const state: OptimizerStateDict["state"] = {};
    const slowWeights = new Map<Tensor, Tensor>();
    for (const [at, parameter] of this.#parameters().entries()) {
      const { slow_weight: slow, ...inner } = saved.state[ids[at]] ?? {};
      const misfit = findMisfit(`state.${ids[at]}.slow_weight`, slow, parameter);
      problems.push(...misfit);
      if (misfit.length === 0) slowWeights.set(parameter, slowCopy(slow, parameter));
      if (Object.keys(inner).length > 0) state[ids[at]] = inner;
    }
    refuseMisfits(owner, problems);
    this.optimizer.loadStateDict({ state, param_groups: saved.param_groups });
    this.#slowWeights = slowWeights;
    this.#steps = steps;
  }
}
