// Random programs over a pool of tensors, with views and writes among their steps.
import { cat, Generator, randn, tensor, zeros } from "@x/core";
import fc from "fast-check";

const dimOf = (x, n) => n % x.ndim;
const hasDims = (x) => x.ndim > 0 && x.numel() > 0;
/** `y`, or a part of it, in a shape that broadcasts to that of `x`. */
const fitted = (y, x) => (String(y.shape) === String(x.shape) ? y : y.mean());

const READS = {
  add: (x, y) => x.add(fitted(y, x)),
  mul: (x, y) => x.mul(fitted(y, x).tanh()),
  sub: (x, _, n) => x.sub(n / 8),
  relu: (x) => x.relu(),
  sigmoid: (x) => x.sigmoid(),
  clamp: (x) => x.clamp({ min: -0.5, max: 1 }),
  clone: (x) => x.clone(),
  contiguous: (x) => x.contiguous(),
  detach: (x) => x.detach(),
  double: (x) => x.to("float64").mul(1.5).to("float32"),
  literal: (x) => x.add(tensor([0.25]).sum()),
  zeros: (x) => zeros(x.shape),
  flatten: (x) => x.reshape([-1]),
  unsqueeze: (x) => (x.ndim < 4 ? x.unsqueeze(0) : x),
  expand: (x) => (x.ndim < 4 ? x.expand([2, ...x.shape]) : x),
  transpose: (x, _, n) => (hasDims(x) ? x.transpose(0, dimOf(x, n)) : x),
  slice: (x, _, n) =>
    hasDims(x) ? x.slice(dimOf(x, n), { start: x.shape[dimOf(x, n)] > 1 ? 1 : 0, step: 1 + (n % 2) }) : x,
  select: (x, _, n) => (hasDims(x) ? x.select(dimOf(x, n), -1) : x),
  chunk: (x, _, n) => (hasDims(x) ? x.chunk(2, dimOf(x, n)).at(-1) : x),
  unbind: (x, _, n) => (hasDims(x) ? x.unbind(dimOf(x, n)).at(-1) : x),
  diagonal: (x) => (x.ndim > 1 ? x.diagonal() : x),
  sum: (x, _, n) => (hasDims(x) ? x.sum(dimOf(x, n)) : x),
  softmax: (x, _, n) => (hasDims(x) ? x.softmax(dimOf(x, n)) : x),
  cat: (x, _, n) => (hasDims(x) && x.numel() < 200 ? cat([x, x.neg()], dimOf(x, n)) : x),
  gram: (x) => (x.ndim === 2 ? x.matmul(x.t()).tanh() : x),
};

const WRITES = {
  add_: (x, y) => x.add_(fitted(y, x)),
  mul_: (x, _, n) => x.mul_(n / 8 - 1),
  relu_: (x) => x.relu_(),
  fill_: (x, _, n) => x.fill_(n / 4),
  copy_: (x, y) => x.copy_(fitted(y, x)),
  addDouble_: (x, y) => x.add_(fitted(y, x).to("float64")),
  addcmul_: (x, y) => x.addcmul_(fitted(y, x), 0.5),
};

const index = fc.nat(15);
const step = fc.record({
  name: fc.oneof(
    fc.constantFrom(...Object.keys(READS)),
    fc.constantFrom(...Object.keys(READS), ...Object.keys(WRITES), ...Object.keys(WRITES)),
  ),
  x: index,
  y: index,
  n: index,
});

/** A shape for the two inputs and the weight, and the steps. */
export const programs = fc.record({
  shape: fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 }),
  steps: fc.array(step, { minLength: 1, maxLength: 24, size: "max" }),
});

/** Seeded inputs for a program. */
export function inputsOf({ shape }, seed: number) {
  const generator = new Generator(seed);
  return [randn(shape, { generator }), randn(shape, { generator })];
}

function write(name, x, y, n) {
  try {
    return WRITES[name](x, y, n);
  } catch (error) {
    if (!/share one location/.test(error.message)) throw error;
    return x;
  }
}

/** The program as a function, which gives every third tensor that it came by, and the last. */
export function functionOf(program) {
  const [weight] = inputsOf(program, 99);
  return (a, b) => {
    const pool = [a, b.mul(weight), weight.exp()];
    for (const { name, x, y, n } of program.steps) {
      const operands = [pool.at(-1 - (x % pool.length)), pool[y % pool.length], n] as const;
      pool.push(name in WRITES ? write(name, ...operands) : READS[name](...operands));
    }
    return pool.filter((_, at) => at % 3 === 1 || at === pool.length - 1);
  };
}
