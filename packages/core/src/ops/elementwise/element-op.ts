import { describe } from "../../checks/options.js";
import { category, type DType, floatingType, isFloating, promoteTypes } from "../../device/dtype.js";
import { launch } from "../../dispatch/kernel.js";
import { checkUnchanged, type SavedTensor, save } from "../../dispatch/node.js";
import { needsGradient, record } from "../../dispatch/record.js";
import { broadcastShapes, type Shape } from "../../tensor/shape.js";
import { alias, allocateLike, Tensor } from "../../tensor/tensor.js";

/** What an element-wise operation accepts in place of a tensor. */
export type Operand = Tensor | number | boolean;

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

function scalarType(op: string, value: unknown): DType {
  if (typeof value === "boolean") return "bool";
  if (typeof value === "number") return Number.isInteger(value) && Math.abs(value) < 2 ** 63 ? "int64" : "float32";
  throw new TypeError(`${op}: expected a tensor or a number, got ${describe(value)}`);
}

function dominant(stronger: DType | undefined, weaker: DType | undefined): DType | undefined {
  if (stronger === undefined || weaker === undefined) return stronger ?? weaker;
  return category(weaker) > category(stronger) ? weaker : stronger;
}

/** PyTorch's promotion: a 0-d tensor, and below it a number, counts only if it is of a higher category. */
export function resultType(op: string, operands: readonly Operand[]): DType {
  let full: DType | undefined;
  let zeroDim: DType | undefined;
  let scalar: DType | undefined;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (!(operand instanceof Tensor)) scalar = promoteTypes(scalarType(op, operand), scalar ?? "bool");
    else if (operand.shape.length > 0) full = full ? promoteTypes(full, operand.dtype) : operand.dtype;
    else zeroDim = promoteTypes(operand.dtype, zeroDim ?? "bool");
  }
  return dominant(full, dominant(zeroDim, scalar)) as DType;
}

/** The shape that the tensors among `operands` broadcast to. */
export function resultShape(op: string, operands: readonly Operand[]): Shape {
  let shape: Shape = [];
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (operand instanceof Tensor) shape = broadcastShapes(op, shape, operand.shape);
  }
  return shape;
}

/** Runs the element-wise kernel `name` into `out`, computing as for `dtype`. Operands broadcast and convert. */
export function mapInto(name: string, out: Tensor, dtype: DType, operands: readonly Operand[]): Tensor {
  launch(name, out, [COMPUTE_CODES[dtype], ...operands]);
  return out;
}

/** `mapInto` a new tensor, unknown to autograd. At least one operand must be a tensor. */
export function mapElements(
  name: string,
  operands: readonly Operand[],
  dtype: DType = resultType(name, operands),
  outputType: DType = dtype,
): Tensor {
  const like = (
    operands[0] instanceof Tensor ? operands[0] : operands.find((item) => item instanceof Tensor)
  ) as Tensor;
  return mapInto(name, allocateLike(like, resultShape(name, operands), outputType), dtype, operands);
}

/** What a gradient rule may read. A tensor that it does not read may have been changed in place. */
class SavedOperands {
  readonly #name: string;
  readonly #values: readonly Operand[];
  readonly #versions: (SavedTensor | null)[];

  constructor(name: string, operands: readonly Operand[], output: Tensor) {
    this.#name = name;
    this.#values = [output, ...operands];
    this.#versions = this.#values.map((value) => (value instanceof Tensor ? save(value) : null));
  }

  #read(index: number): Operand {
    const version = this.#versions[index];
    if (version) checkUnchanged(this.#name, version);
    return this.#values[index];
  }

  /** The result. */
  get output(): Tensor {
    return this.#read(0) as Tensor;
  }

  /** The first operand. */
  get input(): Tensor {
    return this.#read(1) as Tensor;
  }

  /** The second operand. */
  get other(): Operand {
    return this.#read(2);
  }

  /** The third operand. */
  get third(): Operand {
    return this.#read(3);
  }

  /** The fourth operand. */
  get fourth(): Operand {
    return this.#read(4);
  }
}

/** The gradient of one operand, in the shape of the result. */
export type GradientRule = (grad: Tensor, saved: SavedOperands) => Tensor;

/** An element-wise operation, named as its kernel is. */
export interface ElementOp {
  readonly name: string;
  /**
   * `"same"` keeps the promoted dtype, `"number"` turns bool into int64, `"float"` turns integers into float32, and
   * `"bool"` is for predicates.
   */
  readonly result: "same" | "number" | "float" | "bool";
  /** The dtypes that it takes, if not all: `"numeric"` leaves out bool and `"integral"` the floats. */
  readonly accepts?: "numeric" | "integral";
  /** Throws for operands that have no result. */
  readonly check?: (operands: readonly Operand[], dtype: DType) => void;
  /** One rule for each operand that has a gradient. */
  readonly gradients?: readonly GradientRule[];
  /** Set if the rules read no operand, so that none is kept alive for them. */
  readonly linear?: boolean;
}

/** The dtype that `op` works in, after checking that it takes these operands. */
export function operationType(op: ElementOp, operands: readonly Operand[]): DType {
  const dtype = resultType(op.name, operands);
  if (op.accepts && (op.accepts === "numeric" ? dtype === "bool" : isFloating(dtype))) {
    throw new TypeError(`${op.name}: ${dtype} is not supported; expected ${op.accepts} tensors`);
  }
  op.check?.(operands, dtype);
  if (op.result === "number" && dtype === "bool") return "int64";
  return op.result === "float" ? floatingType(dtype) : dtype;
}

function recordElementOp(op: ElementOp, operands: readonly Operand[], output: Tensor): Tensor {
  const { name, gradients = [], linear } = op;
  const saved = (linear ? null : new SavedOperands(name, operands, alias(output))) as SavedOperands;
  return record(output, {
    name,
    inputs: operands.slice(0, gradients.length),
    saved: linear ? undefined : [],
    backward: (grad, needs) => needs.map((needed, index) => needed && gradients[index](grad, saved)),
  });
}

/** Runs an element-wise operation, with broadcasting, promotion and gradients. */
export function applyElementOp(op: ElementOp, operands: readonly Operand[]): Tensor {
  const dtype = operationType(op, operands);
  const output = mapElements(op.name, operands, dtype, op.result === "bool" ? "bool" : dtype);
  return op.gradients && needsGradient(operands) ? recordElementOp(op, operands, output) : output;
}

/** A method that runs an element-wise operation. */
export type ElementMethod<Rest extends Operand[]> = (this: Tensor, ...operands: Rest) => Tensor;

const definitions = new WeakMap<object, ElementOp>();

/** The operation behind a method that `unary` or `binary` made. */
export function definitionOf(method: object): ElementOp {
  return definitions.get(method) as ElementOp;
}

/** Makes the method for the kernel `name` of one operand. */
export function unary(
  name: string,
  { gradient, ...rule }: Omit<ElementOp, "name" | "gradients"> & { gradient?: GradientRule },
): ElementMethod<[]> {
  const op: ElementOp = { name, ...rule, gradients: gradient && [gradient] };
  function method(this: Tensor): Tensor {
    return applyElementOp(op, [this]);
  }
  definitions.set(method, op);
  return method;
}

/** Makes the method for the kernel `name` of two operands. */
export function binary(name: string, rule: Omit<ElementOp, "name">): ElementMethod<[other: Operand]> {
  const op: ElementOp = { name, ...rule };
  function method(this: Tensor, other: Operand): Tensor {
    return applyElementOp(op, [this, other]);
  }
  definitions.set(method, op);
  return method;
}

/** The gradient of a step function. */
export const zeroGradient: GradientRule = (grad) => allocateLike(grad).zero_();

/** `value` as a tensor of the dtype and on the device of `like`. */
export function asTensorLike(value: Operand, like: Tensor): Tensor {
  return value instanceof Tensor ? value.to(like.dtype) : allocateLike(like, []).fill_(value);
}
