// An operation as a value. `apply` runs one, and docs/architecture.md shows how to write one.

import type { Backend } from "../device/backend.js";
import type { DType } from "../device/dtype.js";
import type { Edge, Gradient } from "../tensor/graph.js";
import type { Shape } from "../tensor/shape.js";
import type { Layout } from "../tensor/strides.js";
import type { Tensor } from "../tensor/tensor.js";
import type { Kernel } from "./kernel.js";

/** An operation's input. Only a tensor can get a gradient. */
export type Input = Tensor | number | boolean | null;

/** What an output will be. Its device is by default that of the first tensor among the inputs. */
export interface TensorType {
  readonly shape: Shape;
  readonly dtype: DType;
  readonly backend?: Backend;
}

/** For each input and each output, whether a gradient reads it. */
export interface Slots {
  readonly inputs?: readonly boolean[];
  readonly outputs?: readonly boolean[];
}

/** What a gradient gets of the call that it differentiates. A tensor that `saves` did not name is null. */
export interface Saved<Inputs> {
  readonly inputs: Inputs;
  readonly outputs: readonly Tensor[];
  /** The shape, dtype and device of each input that needs a gradient. */
  readonly edges: readonly Edge[];
}

/**
 * Gives a gradient for each input that `needs` one. It calls only operations, so it can be differentiated in turn.
 * A gradient may keep the result's broadcast shape and dtype, since the engine reduces and converts it. The tensors
 * made here are freed as soon as the engine is done with them, so none may be kept.
 */
export type GradientRule<Inputs, Attributes, Grads> = (
  grads: Grads,
  saved: Saved<Inputs>,
  attributes: Attributes,
  needs: readonly boolean[],
) => readonly Gradient[];

/** The gradients of an operation with several results. One that nothing has used is null. */
export type SeveralGrads = readonly (Tensor | null)[];

/** All that an operation can say of itself. `defineOp` knows which parts go together. */
export interface Op<Inputs extends readonly Input[] = readonly Input[], Attributes = void, Grads = readonly Tensor[]> {
  /** The name on `gradFn` and in errors. */
  readonly name: string;

  /** The shapes and dtypes of the outputs. */
  infer?(inputs: Inputs, attributes: Attributes): readonly TensorType[];
  /** Fills the outputs, which are contiguous, by kernel calls alone. */
  run?(outputs: readonly Tensor[], inputs: Inputs, attributes: Attributes): void;
  /** In place of `infer` and `run`: where each output lies in the memory of the first input. */
  view?(input: Layout, attributes: Attributes): readonly Layout[];
  /** The same results from simpler operations. It may leave out the by-products that only a kernel reads. */
  decompose?(inputs: Inputs, attributes: Attributes): readonly Tensor[];
  /** The fused kernel that `run` needs. A device without it gets `decompose`. */
  readonly kernel?: Kernel;
  /** Whether that kernel takes these inputs, if it does not take all. */
  suits?(inputs: Inputs, attributes: Attributes): boolean;

  /** `"constant"` keeps the results outside the graph, and `"decomposed"` records `decompose` in their place. */
  readonly gradient: GradientRule<Inputs, Attributes, Grads> | "constant" | "decomposed";
  /** The only tensors that the graph keeps. An operation that has this is differentiated once, unless it is retained. */
  saves?(needs: readonly boolean[], attributes: Attributes): Slots;
  /** How many outputs are results, if not all. The others are by-products, which have no gradient. */
  readonly results?: number;

  /** The inputs that it changes, by position. */
  readonly writes?: readonly number[];
  /** Set if an output element depends only on the input elements at its place, so that they may share memory. */
  readonly isElementwise?: boolean;
  /** Set if `infer` reads the values of an input, so that a trace must refuse it. */
  readonly hasDataDependentShape?: boolean;
  /** Set if `decompose` and `gradient` are a user's code, which may keep the tensors that it sees. */
  readonly isForeign?: boolean;
}

/** An operation whose inputs and attributes are known to fit it. */
export type AnyOp = Op<readonly Input[], unknown, SeveralGrads>;

type Having<Definition, Keys extends keyof Definition> = Definition & Required<Pick<Definition, Keys>>;

/** An operation runs kernels, is a view, or is composed. Whatever falls back on `decompose` must have it. */
type Complete<Definition extends Partial<Record<"infer" | "run" | "view" | "decompose", unknown>>> =
  | ((Having<Definition, "infer" | "run"> | Having<Definition, "view">) & {
      kernel?: undefined;
      gradient: object | "constant";
    })
  | Having<Definition, "decompose">;

/** Returns `op`. A gap in its definition is a compile error. */
export function defineOp<Inputs extends readonly Input[], Attributes = void, Grads = readonly Tensor[]>(
  op: Complete<Op<Inputs, Attributes, Grads>>,
): Op<Inputs, Attributes, Grads> {
  return op;
}

/** The `saves` of an operation whose gradients read all of its first two inputs but their own, as a product's do. */
export function savesOtherFactor(needs: readonly boolean[]): Slots {
  return { inputs: [needs[1], needs[0]] };
}
