import type { DType } from "../../device/dtype.js";
import { accumulatorType, floatingType, isFloating } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { applyInPlace } from "../../dispatch/in-place.js";
import type { Kernel } from "../../dispatch/kernel.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op, Slots } from "../../dispatch/op.js";
import { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import type { Operand } from "./promotion.js";
import { resultShape, resultType } from "./promotion.js";

/** The code by which an element-wise kernel is told what to compute in. Narrower types are widened. */
const COMPUTE_CODES: Record<DType, number> = {
  bool: 0,
  uint8: 0,
  int8: 0,
  int16: 0,
  int32: 0,
  int64: 1,
  float16: 2,
  bfloat16: 2,
  float32: 2,
  float64: 3,
};

/** The operands of a call by their place, and its result. */
interface Values {
  input: Tensor;
  other: Operand;
  third: Operand;
  fourth: Operand;
  output: Tensor;
}

const OPERAND_NAMES = ["input", "other", "third", "fourth"] as const;

/** The gradient of one operand, in the shape of the result. */
export interface ElementGradient {
  /** The only values that the graph keeps for it. */
  readonly reads: readonly (keyof Values)[];
  compute(grad: Tensor, values: Values): Tensor;
}

/** A gradient that is given the values named in `reads`. */
export function reading<Name extends keyof Values>(
  reads: readonly Name[],
  compute: (grad: Tensor, values: Pick<Values, Name>) => Tensor,
): ElementGradient {
  return { reads, compute };
}

/** A gradient that reads the first operand. */
export function fromInput(compute: (grad: Tensor, x: Tensor) => Tensor): ElementGradient {
  return reading(["input"], (grad, { input }) => compute(grad, input));
}

/** A gradient that reads the result. */
export function fromOutput(compute: (grad: Tensor, y: Tensor) => Tensor): ElementGradient {
  return reading(["output"], (grad, { output }) => compute(grad, output));
}

/** The gradient of an operand that the result follows one to one. */
export const SAME_GRADIENT: ElementGradient = reading([], (grad) => grad);

/** The gradient of an operand that is subtracted. */
export const NEGATED_GRADIENT: ElementGradient = reading([], (grad) => grad.neg());

/** The gradient of a step function. */
export const ZERO_GRADIENT: ElementGradient = reading([], (grad) => filledLike(grad, 0));

/** How an element-wise operation treats dtypes. */
interface DTypeRule {
  /**
   * `"same"` keeps the promoted dtype, `"number"` turns bool into int64, `"float"` turns integers into float32, and
   * `"bool"` is for predicates.
   */
  readonly result: "same" | "number" | "float" | "bool";
  /** The dtypes that it takes, if not all: `"numeric"` leaves out bool and `"integral"` the floats. */
  readonly accepts?: "numeric" | "integral";
  /** Throws for operands that have no result. */
  readonly check?: (operands: readonly Operand[], dtype: DType) => void;
}

/** What sets one element-wise operation apart from another. */
export interface ElementRule extends DTypeRule {
  /** The name of the kernel, if it is not that of the operation. */
  readonly kernel?: string;
  /** One for each operand up to the last that has a gradient. By default `decompose` is differentiated, if there is one. */
  readonly gradients?: readonly (ElementGradient | null)[];
  /** A fused kernel's formula in simpler operations. */
  decompose?(input: Tensor, ...rest: Operand[]): Tensor;
}

/** An element-wise operation. Its attribute is the dtype that it computes as. */
export type ElementOp = Op<readonly Operand[], { dtype: DType }> & DTypeRule;

function gradientsOf({ gradients, decompose }: ElementRule): Pick<ElementOp, "gradient" | "saves"> {
  if (gradients === undefined) return { gradient: decompose ? "decomposed" : "constant" };
  const saves = (needs: readonly boolean[]): Slots => {
    const isRead = (name: keyof Values): boolean =>
      gradients.some((rule, at) => needs[at] && rule?.reads.includes(name));
    return { inputs: OPERAND_NAMES.map(isRead), outputs: [isRead("output")] };
  };
  return {
    saves: gradients.some((rule) => rule?.reads.length) ? saves : undefined,
    gradient([grad], { inputs: [input, other, third, fourth], outputs: [output] }, _, needs) {
      const values = { input: input as Tensor, other, third, fourth, output };
      return gradients.map((rule, at) => needs[at] && rule?.compute(grad, values));
    },
  };
}

/** As in the kernel, a 16-bit result is rounded only once. */
function inAccumulatorType(formula: NonNullable<ElementRule["decompose"]>): ElementOp["decompose"] {
  return (operands, { dtype }) => {
    const [input, ...rest] = operands.map((item) => (item instanceof Tensor ? item.to(accumulatorType(dtype)) : item));
    return [formula(input as Tensor, ...rest).to(dtype)];
  };
}

/** Defines an element-wise operation of `arity` operands, and declares its kernel. */
export function elementOp(name: string, arity: number, rule: ElementRule): ElementOp {
  const { result, accepts, check, decompose } = rule;
  const parameters = OPERAND_NAMES.slice(0, arity).map((operand) => `${operand}: operand` as const);
  const kernel = declareKernel(rule.kernel ?? name, "out: out", "computeType: integer", ...parameters) as Kernel<
    [Tensor, number, ...Operand[]]
  >;
  const { gradient, saves } = gradientsOf(rule);
  return {
    name,
    result,
    accepts,
    check,
    isElementwise: true,
    infer: (operands, { dtype }) => [{ shape: resultShape(name, operands), dtype: result === "bool" ? "bool" : dtype }],
    run(outputs, operands, { dtype }) {
      const code = COMPUTE_CODES[dtype];
      // Spreading a list would add a tenth to a tiny operation.
      if (arity === 1) kernel(outputs[0], code, operands[0]);
      else if (arity === 2) kernel(outputs[0], code, operands[0], operands[1]);
      else kernel(outputs[0], code, ...operands);
    },
    kernel: decompose && kernel,
    decompose: decompose && inAccumulatorType(decompose),
    gradient,
    saves,
  };
}

/** The dtype that `op` works in, after checking that it takes these operands. */
function operationType(op: ElementOp, operands: readonly Operand[]): DType {
  const dtype = resultType(op.name, operands);
  if (op.accepts && (op.accepts === "numeric" ? dtype === "bool" : isFloating(dtype))) {
    throw new TypeError(`${op.name}: ${dtype} is not supported; expected ${op.accepts} tensors`);
  }
  op.check?.(operands, dtype);
  if (op.result === "number" && dtype === "bool") return "int64";
  return op.result === "float" ? floatingType(dtype) : dtype;
}

/** Applies an element-wise operation, with broadcasting and by default with promotion. One operand must be a tensor. */
export function applyElementOp(
  op: ElementOp,
  operands: readonly Operand[],
  dtype: DType = operationType(op, operands),
): Tensor {
  return apply(op, operands, { dtype })[0];
}

/** Applies an element-wise operation into its first operand. */
export function applyElementOpInPlace(op: ElementOp, operands: readonly Operand[]): Tensor {
  return applyInPlace(`${op.name}_`, operands[0] as Tensor, op, operands, { dtype: operationType(op, operands) });
}

/** A method that runs an element-wise operation. */
export type ElementMethod<Rest extends Operand[]> = (this: Tensor, ...operands: Rest) => Tensor;

const opsByMethod = new WeakMap<object, ElementOp>();

/** The operation behind a method that `unary` or `binary` made. */
export function opOfMethod(method: object): ElementOp {
  return opsByMethod.get(method) as ElementOp;
}

/** Defines an operation of one operand, and gives its method. */
export function unary(
  name: string,
  { gradient, ...rule }: DTypeRule & { gradient: ElementGradient },
): ElementMethod<[]> {
  const op = elementOp(name, 1, { ...rule, gradients: [gradient] });
  function method(this: Tensor): Tensor {
    return applyElementOp(op, [this]);
  }
  opsByMethod.set(method, op);
  return method;
}

/** Defines an operation of two operands, and gives its method. */
export function binary(name: string, rule: ElementRule): ElementMethod<[other: Operand]> {
  const op = elementOp(name, 2, rule);
  function method(this: Tensor, other: Operand): Tensor {
    return applyElementOp(op, [this, other]);
  }
  opsByMethod.set(method, op);
  return method;
}
