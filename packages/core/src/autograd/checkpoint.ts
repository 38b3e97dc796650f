import { checkFunction } from "../checks/values.js";
import { endStep } from "../device/backend.js";
import { logAllocations } from "../device/storage.js";
import { isGradEnabled, runUserCode, withGradMode } from "../dispatch/grad-mode.js";
import type { SavedTensor } from "../dispatch/saved.js";
import { changedInPlace, KeptTensor, withSaver } from "../dispatch/saved.js";
import { currentEdge } from "../dispatch/views.js";
import type { Edge } from "../tensor/graph.js";
import { formatShape } from "../tensor/shape.js";
import { aliasAt, Tensor } from "../tensor/tensor.js";
import { Replay } from "./replay.js";

/** A function whose saved tensors are dropped, and made again by a second run. They are matched by their order. */
class Segment {
  readonly #replay = new Replay();
  readonly #body: (...inputs: unknown[]) => unknown;
  readonly #inputs: readonly unknown[];
  /** The places of the inputs in the graph before the function could write to them. */
  readonly #edges: readonly (Edge | null)[];
  /** The dtype and shape of each tensor that the first run saved. */
  readonly #types: string[] = [];
  readonly #dropped = new Set<number>();
  readonly #recomputed = new Map<number, KeptTensor>();

  constructor(body: (...inputs: unknown[]) => unknown, inputs: readonly unknown[]) {
    this.#body = body;
    this.#inputs = inputs;
    this.#edges = inputs.map((input) => (input instanceof Tensor ? currentEdge(input) : null));
  }

  /** Runs the function for its result. */
  run(): unknown {
    const placeholders: RecomputedTensor[] = [];
    const save = (tensor: Tensor): SavedTensor => {
      const position = this.#types.push(typeOf(tensor)) - 1;
      if (!this.#replay.isOwn(tensor.storage)) return new KeptTensor(tensor);
      const placeholder = new RecomputedTensor(this, position, tensor);
      placeholders.push(placeholder);
      this.#dropped.add(position);
      return placeholder;
    };
    const result = withSaver(save, () =>
      this.#replay.observe(() => runUserCode("checkpoint", true, () => this.#body(...this.#inputs))),
    );
    for (const placeholder of placeholders.splice(0)) placeholder.dropValues();
    endStep();
    return result;
  }

  /** Throws if a second run would see other values. */
  check(): void {
    if (!this.#replay.isPossible) throw changedInPlace("checkpoint");
  }

  /** The saved tensor at `position`. It is handed out once for each run, so that its memory can go as the pass moves on. */
  take(position: number): Tensor {
    if (!this.#recomputed.has(position)) logAllocations(null, () => this.#recompute());
    const kept = this.#recomputed.get(position) as KeptTensor;
    const tensor = kept.read();
    this.#recomputed.delete(position);
    kept.release();
    return tensor;
  }

  #recompute(): void {
    // The segment after this one has just been used up.
    endStep();
    const inputs = this.#inputs.map((input, index) =>
      input instanceof Tensor && this.#replay.overwrote(input) ? aliasAt(input, this.#edges[index]) : input,
    );
    const types: string[] = [];
    const saved: KeptTensor[] = [];
    const save = (tensor: Tensor): SavedTensor => {
      const kept = new KeptTensor(tensor);
      types.push(typeOf(tensor));
      saved.push(kept);
      // The graph of this run is only ever used by the function itself, and must leave the values to the first one's.
      return { check: (op) => kept.check(op), read: () => kept.read(), release() {} };
    };
    this.#replay.repeat(() => withSaver(save, () => withGradMode(true, () => this.#body(...inputs))));
    if (types.join() !== this.#types.join()) {
      throw new Error(
        "checkpoint: the function ran other operations when it was run again; " +
          "it must not depend on anything that changes before backward, such as a module's mode",
      );
    }
    for (const [position, kept] of saved.entries()) {
      if (this.#dropped.has(position) && !this.#recomputed.has(position)) this.#recomputed.set(position, kept);
      else kept.release();
    }
  }
}

function typeOf({ dtype, shape }: Tensor): string {
  return `${dtype} ${formatShape(shape)}`;
}

/** A saved tensor that its segment makes again when it is read. */
class RecomputedTensor implements SavedTensor {
  readonly #edge: Edge | null;
  /** The values, until the function ends: it may call `grad` itself. */
  #kept: KeptTensor | null;

  constructor(
    readonly segment: Segment,
    readonly position: number,
    tensor: Tensor,
  ) {
    this.#edge = tensor.edge;
    this.#kept = new KeptTensor(tensor);
  }

  /** Lets go of the values. One that was changed in place stays, so that `check` reports it. */
  dropValues(): void {
    if (!this.#kept?.isIntact) return;
    this.#kept.release();
    this.#kept = null;
  }

  check(op: string): void {
    if (this.#kept) this.#kept.check(op);
    else this.segment.check();
  }

  read(): Tensor {
    if (this.#kept) return this.#kept.read();
    return aliasAt(this.segment.take(this.position), this.#edge);
  }

  release(): void {
    this.#kept?.release();
    this.#kept = null;
  }
}

/**
 * Gives `fn(...inputs)`, but keeps none of its intermediate values for the backward pass, which runs it again instead.
 * That trades time for memory. The second run sees the same random numbers, and leaves every tensor as it found it.
 *
 * @example
 * ```ts
 * import { checkpoint, randn, type Tensor } from "@x/core";
 *
 * const weight = randn([64, 64], { requiresGrad: true });
 * const block = (x: Tensor) => x.matmul(weight).tanh().matmul(weight).tanh();
 * checkpoint(block, randn([8, 64])).sum().backward();
 * ```
 */
export function checkpoint<Inputs extends unknown[], Result>(
  fn: (...inputs: Inputs) => Result,
  ...inputs: Inputs
): Result {
  checkFunction("checkpoint", "the first argument", fn);
  if (!isGradEnabled()) return fn(...inputs);
  return new Segment(fn as (...inputs: unknown[]) => unknown, inputs).run() as Result;
}
