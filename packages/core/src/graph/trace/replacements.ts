// The operations that stand in a graph for a write through a view.

import type { AnyOp, Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel } from "../../dispatch/operands.js";
import { selectOp, sliceOp } from "../../ops/views/cuts.js";
import type { Tensor } from "../../tensor/tensor.js";
import { alias } from "../../tensor/tensor.js";
import type { Argument, Value } from "../graph.js";

/** One result of a call of a view operation. */
export interface ViewStep {
  readonly op: AnyOp;
  readonly attributes: unknown;
  readonly index: number;
}

/** A call that gives the whole anew, from the old whole and the new values of a view of it. */
type Inverse = (whole: Value, part: Value) => { op: object; inputs: Argument[]; attributes: unknown };

/** The first input with the second in the place that `cut` shows. It has the attributes of `cut`. */
function replacementOp<Attributes>(name: string, cut: Op<[Tensor], Attributes>): object {
  return defineOp<[whole: Tensor, part: Tensor], Attributes>({
    name,
    infer: ([{ shape, dtype }]) => [{ shape, dtype }],
    run([out], [whole, part], attributes) {
      copyKernel(out, whole);
      for (const { shape, strides, offset } of cut.view?.(out, attributes) ?? []) {
        copyKernel(alias(out, shape, strides, offset), part);
      }
    },
    gradient: "constant",
  });
}

const replaceSliceOp = replacementOp("replaceSlice", sliceOp);
const replaceSelectOp = replacementOp("replaceSelect", selectOp);

function replacing(op: object, attributes: unknown): Inverse {
  return (whole, part) => ({ op, inputs: [whole, part], attributes });
}

/** The way back through a view, if it has one that does not depend on strides. */
export function inverseOf({ op, attributes, index }: ViewStep): Inverse | undefined {
  const { dim, order, sizes } = attributes as { dim: number; order: number[]; sizes: number[] };
  switch (op.name) {
    case "reshape":
      return ({ shape }, part) => ({ op, inputs: [part], attributes: { shape } });
    case "permute":
      return (_, part) => ({ op, inputs: [part], attributes: { order: order.map((_, at) => order.indexOf(at)) } });
    case "slice":
      return replacing(replaceSliceOp, attributes);
    case "split": {
      const start = sizes.slice(0, index).reduce((sum, size) => sum + size, 0);
      return replacing(replaceSliceOp, { dim, start, length: sizes[index], step: 1 });
    }
    case "select":
      return replacing(replaceSelectOp, attributes);
    case "unbind":
      return replacing(replaceSelectOp, { dim, index });
    default:
      return undefined;
  }
}
