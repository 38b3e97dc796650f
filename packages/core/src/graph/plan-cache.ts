import { madeFromNowOn } from "../device/storage.js";
import { sameShape } from "../tensor/shape.js";
import { Tensor } from "../tensor/tensor.js";
import type { ConstantStore } from "./constant-store.js";
import type { Value } from "./graph.js";
import { Guard } from "./guard.js";
import { Plan } from "./plan/plan.js";
import type { Nesting } from "./trace/nesting.js";
import { takeTensors } from "./trace/nesting.js";
import type { Model } from "./trace/trace.js";
import { trace } from "./trace/trace.js";

/** A plan holds little more than its kernel calls, since the weights and the arena are shared. */
const MAX_PLANS = 64;

/** A plan whose outputs are those of the model's result, and then the new values of the inputs that it changes. */
export interface CachedPlan {
  readonly plan: Plan;
  readonly nesting: Nesting;
  /** By position. */
  readonly changedInputs: readonly number[];
  /** The types of the arguments, if each is a tensor. */
  readonly bareInputs: readonly Value[] | null;
  lastUse: number;
}

function areTensorsOf(types: readonly Value[], args: readonly unknown[]): args is readonly Tensor[] {
  return (
    args.length === types.length &&
    types.every(({ shape, dtype, backend }, index) => {
      const arg = args[index];
      return (
        arg instanceof Tensor && arg.dtype === dtype && arg.storage.backend === backend && sameShape(arg.shape, shape)
      );
    })
  );
}

/** Text that is equal for equal structures with equal plain values in them. */
function spellNesting(nesting: Nesting): string {
  switch (nesting.kind) {
    case "tensor":
      return "T";
    case "array":
      return `[${nesting.items.map(spellNesting).join()}]`;
    case "object":
      return `{${nesting.entries.map(([key, item]) => JSON.stringify(key) + spellNesting(item)).join()}}`;
    case "plain": {
      const { value } = nesting;
      if (typeof value === "symbol") throw new TypeError("compile: an input cannot be a symbol");
      return typeof value + (Object.is(value, -0) ? "-0" : JSON.stringify(String(value)));
    }
  }
}

/** The plans of one model, of which the one that was used longest ago makes room for a new one. */
export class PlanCache {
  readonly #model: Model;
  readonly #plans = new Map<string, CachedPlan>();
  readonly #constants: ConstantStore = new Map();
  #guard = new Guard();
  #latest: CachedPlan | undefined;
  #clock = 0;

  constructor(model: Model) {
    this.#model = model;
  }

  /** The plan for such arguments and the model as it is now. Appends the arguments' tensors to `inputs`. */
  find(args: readonly unknown[], inputs: Tensor[]): CachedPlan {
    if (!this.#guard.holds()) {
      for (const stale of [...this.#plans.keys()]) this.#drop(stale);
      this.#guard = new Guard();
    }
    // Spelling a key takes about as long as a small model's kernels do.
    if (this.#latest?.bareInputs && areTensorsOf(this.#latest.bareInputs, args)) {
      inputs.push(...args);
      return this.#latest;
    }
    let key = spellNesting(takeTensors("compile: each input", args, inputs));
    for (const { shape, dtype, device } of inputs) key += ` ${dtype} ${device} ${shape.join()}`;
    this.#latest = this.#plans.get(key) ?? this.#add(key, args);
    this.#latest.lastUse = this.#clock++;
    return this.#latest;
  }

  #add(key: string, args: readonly unknown[]): CachedPlan {
    const isTemporary = madeFromNowOn();
    const traced = trace("compile", this.#model, args);
    const outputs = [...traced.outputs, ...traced.changedInputs.values()];
    const plan = new Plan({ ...traced, outputs }, this.#constants);
    this.#guard.watch(
      this.#model,
      [...traced.constants.values()].filter(({ storage }) => !isTemporary(storage)),
    );
    if (this.#plans.size === MAX_PLANS) {
      this.#drop(
        [...this.#plans].reduce((oldest, entry) => (entry[1].lastUse < oldest[1].lastUse ? entry : oldest))[0],
      );
    }
    const bareInputs = args.every((arg) => arg instanceof Tensor) ? traced.inputs : null;
    const added = {
      plan,
      nesting: traced.nesting,
      changedInputs: [...traced.changedInputs.keys()],
      bareInputs,
      lastUse: 0,
    };
    this.#plans.set(key, added);
    return added;
  }

  #drop(key: string): void {
    this.#plans.get(key)?.plan.release();
    this.#plans.delete(key);
    this.#latest = undefined;
  }
}
