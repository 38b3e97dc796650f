import { arange, cat, type DType, linspace, tensor, zeros } from "@x/core";
import { DTYPES, fromBytes } from "@x/core/internal";
import { runFused } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LAYOUTS, numbers, reader, tabulate, wholeNumbers } from "./samples.js";

/** Around the widths of vectors, the tile of 1,024 and the first split between threads. */
const LENGTHS = [0, 1, 3, 4, 7, 8, 15, 16, 17, 63, 65, 255, 257, 1023, 1024, 1025, 65535, 65537, 200_003];

test.each(LENGTHS)("%i elements are all written, and their neighbours are not", (length) => {
  for (const dtype of ["float32", "float64", "int64", "int16", "float16"] as const) {
    const [a, b] = [1, 2].map((seed) => wholeNumbers([length], seed));
    const padded = zeros([length + 2], { dtype }).fill_(9);
    padded.narrow(0, 1, length).copy_(a).mul_(b.to(dtype)).add_(1);
    const right = numbers(b);
    expect(padded.to("float64")).toEqualObjects(
      tensor(Float64Array.from([9, ...numbers(a).map((value, at) => value * right[at] + 1), 9])),
    );
  }
});

test("operands of any layout, dtype and broadcast shape give the plain loop's result", () => {
  const size = fc.constantFrom(1, 2, 3, 5, 16, 17, 33, 70, 300, 1030);
  const shapes = fc.array(size, { maxLength: 4 }).filter((shape) => shape.reduce((a, b) => a * b, 1) < 40_000);
  const layout = fc.constantFrom(...Object.values(LAYOUTS), (x) => x);
  const dtype = fc.constantFrom<DType>("float32", "float64", "int8", "int64", "bfloat16");
  const operand = fc.record({ layout, dtype, collapsed: fc.nat(15) });
  fc.assert(
    fc.property(shapes, operand, operand, layout, (shape, first, second, outLayout) => {
      const [a, b] = [first, second].map(({ layout, dtype, collapsed }, seed) => {
        const own = shape.map((length, dim) => (collapsed & (1 << dim) ? 1 : length));
        return layout(wholeNumbers(own, seed).to(dtype));
      });
      const [left, right] = [a, b].map((x) => {
        const read = reader(x);
        return (at: number[]) => read(at.map((index, dim) => index % x.shape[dim]));
      });
      const expected = tabulate(shape, (at) => left(at) - right(at));
      expect(a.sub(b).expand(shape).to("float64")).toEqualObjects(expected);
      expect(outLayout(zeros(shape)).copy_(a).sub_(b).to("float64")).toEqualObjects(expected);
    }),
    { numRuns: 80 },
  );
});

test("every dtype converts to every other", () => {
  const source = arange(1500).remainder(100);
  for (const from of DTYPES) {
    for (const to of DTYPES) {
      const expected = from === "bool" || to === "bool" ? source.clamp({ max: 1 }) : source;
      expect(source.to(from).to(to).to("int64"), `${from} to ${to}`).toEqualObjects(expected);
    }
  }
});

test.each([
  ["float16", 10, 15, 0x7c00],
  ["bfloat16", 7, 127, 0x7f80],
] as const)("every finite %s widens exactly, and ties round to even", (dtype, fractionBits, bias, count) => {
  const value = (bits: number) => {
    const [exponent, fraction] = [bits >> fractionBits, (bits % 2 ** fractionBits) / 2 ** fractionBits];
    return (exponent === 0 ? fraction : 1 + fraction) * 2 ** (Math.max(exponent, 1) - bias);
  };
  const patterns = Uint16Array.from({ length: count }, (_, bits) => bits);
  expect(fromBytes(patterns, [count], dtype).to("float64")).toEqualObjects(tabulate([count], ([bits]) => value(bits)));
  const ties = tabulate([count], ([bits]) => -(value(bits) + value(bits + 1)) / 2);
  const even = tabulate([count], ([bits]) => (bits + 1 === count ? -Infinity : -value(bits + (bits % 2))));
  expect(ties.to(dtype).to("float64")).toEqualObjects(even);
});

test.each(["exp", "expm1", "log", "log1p", "sigmoid", "tanh", "erf"])(
  "float32 %s is within four units in the last place of float64, over the whole range",
  (name) => {
    const magnitudes = linspace(-149, 127.99, 200_000).exp2();
    const edges = tensor([0, -0, 1, -1, Infinity, -Infinity, NaN, 88.72, 88.73, -103.9, -104]);
    for (const x of [magnitudes, magnitudes.neg(), linspace(-88, 88, 100_000), linspace(-4, 4, 100_000), edges]) {
      const exact = x.to("float64")[name]().to("float32");
      const atol = name === "sigmoid" ? 2 ** -127 : 2 ** -148;
      expect(x[name]()).toBeAllclose(exact, { rtol: 4 * 2 ** -23, atol, equalNan: true });
    }
  },
);

test("the smallest integer divided by -1 wraps and does not trap", () => {
  const smallest = tensor([-(2 ** 31)], { dtype: "int32" });
  expect(smallest.div(-1, { roundingMode: "floor" })).toEqualObjects(smallest);
  expect(smallest.remainder(-1).item()).toBe(0);
});

test("cat undoes split, for rows of any length", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(1, 16, 300),
      fc.array(fc.nat(200), { minLength: 1 }),
      fc.constantFrom(...DTYPES),
      (rows, sizes, dtype) => {
        const x = wholeNumbers([rows, sizes.reduce((a, b) => a + b), 2], 1).to(dtype);
        expect(
          cat(
            x.split(sizes, 1).map((part) => part.clone()),
            1,
          ),
        ).toEqualObjects(x);
      },
    ),
    { numRuns: 25 },
  );
});

describe.each(["uint8", "float32", "float64"])("cat joins %s rows of every width, at any alignment", (dtype) => {
  const partsOf = (height) =>
    [1, 7, 8, 33, 64, 129, 2048, 2049, 4097, 16_385].map((width, seed) =>
      wholeNumbers([height, width], seed).abs().to(dtype),
    );
  function joined(parts) {
    const arrays = parts.map((part) => part.toArray());
    return arrays[0].map((_, row) => arrays.flatMap((rows) => rows[row]));
  }

  test("by a copy of each part, if they are few", () => {
    const parts = partsOf(3);
    expect(cat(parts, 1).toArray()).toEqual(joined(parts));
  });

  // Only the CPU has this kernel.
  test.runIf(zeros([]).device === "cpu")("in one pass, if they are many", () => {
    const parts = partsOf(17);
    expect(runFused(["concatenate"], () => cat(parts, 1)).toArray()).toEqualObjects(joined(parts));
  });
});
