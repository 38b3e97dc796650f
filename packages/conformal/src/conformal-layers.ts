import { type Device, type DType, getDefaultDevice, noGrad, type Shape, type Tensor } from "@x/core";
import {
  accumulatorType,
  checkChoice,
  checkFunction,
  checkInteger,
  checkRange,
  isExporting,
  isPlainObject,
  needsGradient,
  readOptions,
} from "@x/core/internal";
import { type Linear, type LoadResult, Module, type StateDict } from "@x/nn";
import { checkBatch, checkHead, checkLayer, checkSampleShape } from "./checks.js";
import { compile, runForms } from "./collapse/evaluate.js";
import { Layout } from "./collapse/layout.js";
import { prepareSource } from "./collapse/source.js";
import { CollapsedLayers } from "./collapsed-layers.js";
import type { ConformalLayer, SampleType } from "./direct/stages.js";
import { CollapseCache } from "./plan/cache.js";
import { collapseParts } from "./plan/collapse.js";
import { type Explanation, explainPlans } from "./plan/explain.js";
import { forced, type Plan, Planner, TYPICAL_BATCH } from "./plan/planner.js";

/** The options of `ConformalLayers`, which follow its layers. */
export interface ConformalLayersOptions {
  /** How the stack runs in evaluation mode. Default `"auto"`. */
  plan?: Plan;
  /** Another name for the plan `"sparse"`. */
  keepAsSparse?: boolean;
  /** The sparse plan drops entries below this share of their matrix's largest. `null` keeps all. Default 1e-5. */
  pruningThreshold?: number | null;
}

/** The options of `collapse`. */
export interface CollapseOptions {
  /** A layer on the flattened output, whose weight is folded into L. */
  head?: Linear;
  /** Default: the stack's plan if it is collapsed, and otherwise `"auto"`, the cheaper exact form of each matrix. */
  plan?: "auto" | "dense" | "sparse";
  /** Told how many of all the vectors have gone through the stack. */
  onProgress?: (done: number, total: number) => void;
}

/** The options of `explain`. */
export interface ExplainOptions {
  /** A layer on the flattened output, which the collapsed plans fold into L. */
  head?: Linear;
  /** Default 64. Small batches favour the plans with the least memory to read. */
  batchSize?: number;
}

const DEFAULTS = { plan: "auto", keepAsSparse: false, pruningThreshold: 1e-5 } as const;
const ORIGINAL_KEY = /^_modulez\.(\d+)\._torch_module\./;

function readSettings(options: ConformalLayersOptions | undefined): { plan: Plan; pruningThreshold: number | null } {
  const op = "ConformalLayers";
  const { plan, keepAsSparse, pruningThreshold } = readOptions(op, options, DEFAULTS);
  checkChoice(op, "plan", plan, ["auto", "direct", "dense", "sparse"]);
  if (keepAsSparse && plan !== "auto" && plan !== "sparse") {
    throw new RangeError(`${op}: keepAsSparse means the plan "sparse", but the plan is "${plan}"`);
  }
  if (pruningThreshold !== null) checkRange(op, "pruningThreshold", pruningThreshold, 0, 1);
  return { plan: keepAsSparse ? "sparse" : plan, pruningThreshold };
}

/**
 * A sequence of linear layers and conformal activations. It trains layer by layer, and at any depth equals
 * L·u / (m·‖x‖₂ + uᵀ·Q·u) for two matrices L and Q, which inference can use instead.
 */
export class ConformalLayers extends Module {
  readonly #layers: readonly ConformalLayer[];
  readonly #settings: ReturnType<typeof readSettings>;
  readonly #cache = new CollapseCache();

  constructor(...layers: ConformalLayer[]);
  constructor(...layersAndOptions: [...ConformalLayer[], ConformalLayersOptions]);
  constructor(...given: unknown[]) {
    super();
    this.#settings = readSettings(isPlainObject(given.at(-1)) ? (given.pop() as ConformalLayersOptions) : undefined);
    this.#layers = Object.freeze(given.map(checkLayer));
    for (const [index, layer] of this.#layers.entries()) this.addModule(String(index), layer);
  }

  /** The layers, in order. */
  get layers(): readonly ConformalLayer[] {
    return this.#layers;
  }

  /** How the stack runs in evaluation mode. */
  get plan(): Plan {
    return this.#settings.plan;
  }

  /** Whether collapsed matrices of the present weights are at hand. */
  get validCache(): boolean {
    this.#cache.follow(this.#weights());
    return this.#cache.holdsMatrices;
  }

  /** Frees the collapsed matrices. Changes to parameters and buffers are noticed without it. */
  invalidateCache(): void {
    this.#cache.clear();
  }

  /** Maps a batch, [batch, …]. A sample of all zeros gives zeros. */
  override forward(input: Tensor): Tensor {
    const shape = checkBatch("ConformalLayers", input);
    const weights = this.#weights();
    const type = this.#sampleType(shape, weights, input);
    const { plan, pruningThreshold } = this.#settings;
    const isTraining = this.modules().some((module) => module.training);
    const isCollapsed = !isTraining && (plan === "dense" || plan === "sparse");
    // The automatic plan changes with the batch and over time, and an export must hold for all batches.
    if (isTraining || (!isCollapsed && (isExporting() || needsGradient([input, ...weights])))) {
      const { stages, layout } = prepareSource(this.#layers, type);
      return compile({ stages, outputShape: layout.outputShape })(input);
    }
    this.#cache.follow(weights);
    const entry = this.#cache.entry(`${shape} ${type.dtype} ${type.device}`, () =>
      noGrad(() => prepareSource(this.#layers, type)),
    );
    const forms = noGrad(() =>
      plan === "auto" ? entry.autoForms(input.shape[0]) : entry.forms(forced(plan), pruningThreshold),
    );
    return runForms(forms, input, entry.source);
  }

  /** Builds L and Q now, with dropout off, as a module that no longer needs the stack or follows its weights. */
  collapse(sampleShape: Shape, options?: CollapseOptions): CollapsedLayers {
    const op = "collapse";
    const defaults = { head: undefined, plan: this.plan === "direct" ? "auto" : this.plan, onProgress: undefined };
    const { plan, head, onProgress } = readOptions(op, options, defaults);
    checkChoice(op, "plan", plan, ["auto", "dense", "sparse"]);
    if (onProgress !== undefined) checkFunction(op, "onProgress", onProgress);
    return this.#inEvaluationMode(() => {
      const source = prepareSource(this.#layers, this.#plannedType(op, sampleShape, head));
      checkHead(op, head, source.layout.outputShape);
      const pruningThreshold = plan === "sparse" ? this.#settings.pruningThreshold : null;
      return new CollapsedLayers(collapseParts(source, { plan, head, pruningThreshold, onProgress }));
    });
  }

  /** What each plan would cost on samples of this shape, and what `"auto"` would choose. Nothing is built. */
  explain(sampleShape: Shape, options?: ExplainOptions): Explanation {
    const op = "explain";
    const { head, batchSize } = readOptions(op, options, { head: undefined, batchSize: TYPICAL_BATCH });
    const { shape, dtype } = this.#plannedType(op, sampleShape, head);
    const layout = new Layout(this.#layers, shape);
    const planner = new Planner(layout, dtype, checkHead(op, head, layout.outputShape)?.outFeatures);
    return explainPlans(planner, checkInteger(op, "batchSize", batchSize, 1));
  }

  /** As for any module. It also takes the Python library's keys, such as `_modulez.0._torch_module.weight`. */
  override loadStateDict(state: StateDict, options?: { strict?: boolean }): LoadResult {
    if (!isPlainObject(state)) return super.loadStateDict(state, options);
    const renamed = Object.entries(state).map(([key, value]) => [key.replace(ORIGINAL_KEY, "$1."), value]);
    return super.loadStateDict(Object.fromEntries(renamed), options);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { plan: this.plan, pruningThreshold: this.plan === "sparse" ? this.#settings.pruningThreshold : undefined };
  }

  #weights(): Tensor[] {
    return [...this.parameters(), ...this.buffers()];
  }

  /** The type that the stack computes in, which is float32 for 16-bit floats. */
  #sampleType(shape: Shape, weights: readonly Tensor[], input?: Tensor): SampleType {
    const own = weights.find((weight) => weight.isFloatingPoint());
    if (own && input && own.dtype !== input.dtype) {
      throw new TypeError(
        `ConformalLayers: the weights are ${own.dtype} and the input is ${input.dtype}; convert one with to()`,
      );
    }
    const { dtype, device }: { dtype: DType; device: Device } = input ??
      own ?? { dtype: "float32", device: getDefaultDevice() };
    return { shape, dtype: accumulatorType(dtype), device };
  }

  /** With no input to go by, a stack without weights takes the dtype of its head. */
  #plannedType(op: string, sampleShape: Shape, head: unknown): SampleType {
    const weights = [...this.#weights(), ...(head instanceof Module ? head.parameters() : [])];
    return this.#sampleType(checkSampleShape(op, sampleShape), weights);
  }

  #inEvaluationMode<Result>(body: () => Result): Result {
    const training = this.modules().filter((module) => module.training);
    try {
      for (const module of training) module.training = false;
      return noGrad(body);
    } finally {
      for (const module of training) module.training = true;
    }
  }
}
