// Element-wise functions of integers alone.

import { ELEMENT_BYTES } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike, inCommonType } from "../creation/fill.js";
import { type Operand, resultShape } from "./promotion.js";
import { where } from "./where.js";

function readIntegers(op: string, x: Tensor, other: Operand): [Tensor, Tensor] {
  const operands = inCommonType(op, x, other);
  if (!operands[0].isFloatingPoint() && operands[0].dtype !== "bool") return operands;
  throw new TypeError(`${op}: expected integers, got ${operands[0].dtype}`);
}

/** 2^count as int64, and where the count lies outside [0, limit]. */
function powersOfTwo(count: Tensor, limit: number): [powers: Tensor, isOutside: Tensor] {
  const exponent = count.to("int64");
  const isOutside = exponent.lt(0).logicalOr(exponent.gt(limit));
  return [filledLike(exponent, 2, []).pow(exponent.maskedFill(isOutside, 0)), isOutside];
}

/** Shifts the bits to the left. A negative count, or one beyond the width, gives 0. */
export function bitwiseLeftShift(this: Tensor, other: Operand): Tensor {
  const [x, count] = readIntegers("bitwiseLeftShift", this, other);
  const [powers, isOutside] = powersOfTwo(count, 63);
  return x.to("int64").mul(powers).maskedFill(isOutside, 0).to(x.dtype);
}

/** Shifts the bits to the right, and keeps the sign. A negative count, or one beyond the width, leaves 0 or −1. */
export function bitwiseRightShift(this: Tensor, other: Operand): Tensor {
  const [x, count] = readIntegers("bitwiseRightShift", this, other);
  const [powers, isOutside] = powersOfTwo(count, 62);
  return where(isOutside, x.lt(0).to("int64").neg(), x.to("int64").floorDivide(powers)).to(x.dtype);
}

/** Euclid's algorithm is slowest on Fibonacci numbers, which grow by a bit in this many steps. */
const STEPS_PER_BIT = 1.45;

const gcdOp = defineOp<[a: Tensor, b: Tensor]>({
  name: "gcd",
  // The number of steps is fixed, since to stop early would mean reading values.
  decompose([a, b]) {
    const shape = resultShape("gcd", [a, b]);
    const [larger, smaller] = [a, b].map((x) => x.expand(shape).clone());
    for (let step = 0; step <= STEPS_PER_BIT * 8 * ELEMENT_BYTES[a.dtype]; step++) {
      withTemporaries(() => {
        const isDone = smaller.eq(0);
        const rest = larger.fmod(smaller.maskedFill(isDone, 1));
        larger.copy_(where(isDone, larger, smaller));
        smaller.copy_(rest);
      });
    }
    return [larger.abs()];
  },
  gradient: "constant",
});

/** The greatest common divisor, which is 0 for two zeros. */
export function gcd(this: Tensor, other: Operand): Tensor {
  return apply(gcdOp, readIntegers("gcd", this, other))[0];
}

/** The least common multiple, which is 0 if either is. */
export function lcm(this: Tensor, other: Operand): Tensor {
  const [a, b] = readIntegers("lcm", this, other);
  const divisor = a.gcd(b);
  return a
    .floorDivide(divisor.maskedFill(divisor.eq(0), 1))
    .mul(b)
    .abs();
}
