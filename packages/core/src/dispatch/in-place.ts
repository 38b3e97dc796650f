import { category } from "../device/dtype.js";
import { copyInto } from "../ops/elementwise/copy.js";
import {
  applyElementOp,
  type ElementOp,
  mapInto,
  type Operand,
  operationType,
  resultShape,
} from "../ops/elementwise/element-op.js";
import { formatShape, type Shape, sameShape } from "../tensor/shape.js";
import { extent, isExpanded } from "../tensor/strides.js";
import { alias, Tensor } from "../tensor/tensor.js";
import { needsGradient } from "./record.js";
import { checkWritable, currentNode, recordWrite } from "./views.js";

/** Throws unless a result of `shape` can be written to `target`. */
export function checkTarget(op: string, target: Tensor, shape: Shape = target.shape): void {
  if (!sameShape(shape, target.shape)) {
    throw new RangeError(`${op}: a result of shape ${formatShape(shape)} does not fit ${formatShape(target.shape)}`);
  }
  if (isExpanded(target))
    throw new Error(`${op}: several elements of this tensor share one location; clone() it first`);
}

/** `operand`, or a copy of it if writing to `target` would change it before it is read. */
export function apartFrom<Value extends Operand>(target: Tensor, operand: Value): Value {
  if (!(operand instanceof Tensor) || operand.storage !== target.storage) return operand;
  const disjoint =
    operand.offset >= target.offset + extent(target) || target.offset >= operand.offset + extent(operand);
  return disjoint ? operand : (alias(operand).clone() as Value);
}

function isSameView(a: Tensor, b: Operand): boolean {
  return b instanceof Tensor && a.offset === b.offset && sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);
}

/** Overwrites `target` with `source`, as autograd would have it. `derived` says that `source` came from `target`. */
export function assign(op: string, target: Tensor, source: Operand, derived: boolean = false): Tensor {
  checkTarget(op, target, resultShape(op, [target, source]));
  const recorded = target.isFloatingPoint() && needsGradient([target, source]);
  if (recorded) checkWritable(op, target);
  copyInto(target, apartFrom(target, source));
  target.storage.version++;
  if (recorded) recordWrite(op, target, source instanceof Tensor ? currentNode(source) : null, derived);
  return target;
}

/** Runs an element-wise operation into its first operand. */
export function applyInPlace(op: ElementOp, operands: Operand[]): Tensor {
  const target = operands[0] as Tensor;
  const name = `${op.name}_`;
  const dtype = operationType(op, operands);
  if (category(dtype) > category(target.dtype))
    throw new TypeError(`${name}: a ${dtype} result does not fit ${target.dtype}`);
  checkTarget(name, target, resultShape(name, operands));
  if (needsGradient(operands)) {
    checkWritable(name, target);
    // The gradient may read the old values, so it gets copies of whatever the write destroys.
    const isLost = (item: Operand): item is Tensor =>
      !op.linear && item instanceof Tensor && item.storage === target.storage;
    return assign(
      name,
      target,
      applyElementOp(
        op,
        operands.map((item) => (isLost(item) ? item.clone() : item)),
      ),
      true,
    );
  }
  mapInto(
    op.name,
    target,
    dtype,
    operands.map((item) => (isSameView(target, item) ? item : apartFrom(target, item))),
  );
  target.storage.version++;
  return target;
}
