import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op, TensorType } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { fillWidened } from "../../dispatch/operands.js";
import type { GeneratorState } from "../../tensor/generator.js";
import { type Generator, nextDraw } from "../../tensor/generator.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { typeLike } from "../creation/fill.js";

/** The option of every random operation. */
export interface RandomOptions {
  /** Default: the generator that `manualSeed` seeds. */
  generator?: Generator;
}

const SIGNIFICAND_BITS: Record<string, number> = { float16: 11, bfloat16: 8, float32: 24, float64: 53 };

/** One draw of a generator, from a distribution with the parameters a and b. */
interface Draw extends GeneratorState {
  readonly type: Required<TensorType>;
  readonly a: number;
  readonly b: number;
}

function drawOp(name: "uniform" | "normal" | "randint"): Op<[], Draw> {
  const bound = name === "randint" ? "integer" : "number";
  const kernel = declareKernel(
    name,
    "out: out",
    "seed: integer",
    "offset: integer",
    `a: ${bound}`,
    `b: ${bound}`,
    "bits: integer",
  );
  return defineOp({
    name,
    infer: (_, { type }) => [type],
    // With more random bits than the dtype keeps, a uniform value could round up to the excluded bound.
    run: ([out], _, { seed, offset, a, b }) =>
      fillWidened(out, (wide) => kernel(wide, seed, offset, a, b, SIGNIFICAND_BITS[out.dtype] ?? 53)),
    gradient: "constant",
  });
}

const DRAW_OPS = { uniform: drawOp("uniform"), normal: drawOp("normal"), randint: drawOp("randint") };

/** A new tensor from a distribution: uniform on [a, b), normal with mean a and deviation b, or the int64 in [a, b). */
export function draw(
  kind: keyof typeof DRAW_OPS,
  type: Required<TensorType>,
  a: number,
  b: number,
  generator?: Generator,
): Tensor {
  return apply(DRAW_OPS[kind], [], { type, a, b, ...nextDraw(kind, generator) })[0];
}

/** Uniform values in [0, 1) on the device of `like`, with at least the precision of float32. */
export function unitUniform(like: Tensor, shape: Shape, generator?: Generator): Tensor {
  return draw("uniform", typeLike(like, shape, like.dtype === "float64" ? "float64" : "float32"), 0, 1, generator);
}

/** What `unitUniform` gives when its generator is in `state`, for a kernel's draw that must be made again. */
export function unitUniformAt(like: Tensor, shape: Shape, { seed, offset }: GeneratorState): Tensor {
  const type = typeLike(like, shape, like.dtype === "float64" ? "float64" : "float32");
  return apply(DRAW_OPS.uniform, [], { type, a: 0, b: 1, seed, offset })[0];
}
