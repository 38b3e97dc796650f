import * as core from "@x/core";
import { DTYPES } from "@x/core/internal";
import { loadAddon } from "@x/native";
import { ENGINE_ERROR, kernel } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";

const { Tensor, zeros } = core;

const sizes = fc.array(fc.nat(3), { maxLength: 4 });
const tensors = fc
  .record({ shape: sizes, dtype: fc.constantFrom("float32", "int64", ...DTYPES), value: fc.constantFrom(0, 1, -1, 99) })
  .map(({ shape, dtype, value }) => zeros(shape).add(value).to(dtype));
const disposed = fc.constant(null).map(() => {
  const x = zeros([2]);
  x.dispose();
  return x;
});
const numbers = fc.oneof(fc.integer({ min: -2, max: 4 }), fc.constantFrom(0.5, NaN, Infinity, 2 ** 53, -(2 ** 53)));
const options = fc.dictionary(
  fc.constantFrom("dim", "dims", "dtype", "min", "step", "shape", "p"),
  fc.oneof(numbers, fc.constant("a")),
  { maxKeys: 1 },
);
const anything = fc.oneof(
  tensors,
  tensors,
  numbers,
  numbers,
  fc.array(numbers, { maxLength: 3 }),
  fc.array(tensors, { maxLength: 2 }),
  options,
  disposed,
  fc.constantFrom(null, undefined, "text", true),
);

function expectResultOrOwnError(call: () => unknown): void {
  let message = "";
  try {
    call();
  } catch (error) {
    message = (error as Error).message;
  }
  expect(message).not.toMatch(ENGINE_ERROR);
}

const methods = Object.entries(Object.getOwnPropertyDescriptors(Tensor.prototype))
  .filter(([name, { value }]) => value && name !== "constructor")
  .map(([name]) => name);

test.each(methods)("%s gives a result or an error of its own, whatever it is given", (name) => {
  fc.assert(
    fc.property(fc.oneof(tensors, tensors, tensors, disposed), fc.array(anything, { maxLength: 3 }), (x, args) =>
      expectResultOrOwnError(() => x[name](...args.slice(0, x[name].length))),
    ),
    { numRuns: 150, endOnFailure: true },
  );
});

/** Classes, and the functions that would change the state of the other tests. */
const functions = Object.entries(core).filter(
  ([name, value]) => typeof value === "function" && !/^([A-Z]|set|collect|profile)/.test(name),
);

test.each(functions)("%s() gives a result or an error of its own, whatever it is given", (_, call) => {
  fc.assert(
    fc.property(fc.array(anything, { maxLength: 3 }), (args) => expectResultOrOwnError(() => call(...args))),
    { numRuns: 150, endOnFailure: true },
  );
});

test("the binding refuses a view that reaches outside its block", () => {
  const { storage } = zeros([4]);
  const fill = (...view) => kernel("copy")(new Tensor(storage, "float32", ...view), 1);
  fill([4], [1], 0);
  expect(() => fill([5], [1], 0)).toThrow("reaches outside its memory");
  expect(() => fill([2], [4], 0)).toThrow("reaches outside its memory");
  expect(() => fill([1], [1], 4)).toThrow("reaches outside its memory");
  expect(() => fill([2], [-1], 1)).toThrow("cannot be negative");
  expect(() => fill([NaN], [1], 0)).toThrow("expected a whole number");
  expect(() => fill([2 ** 40, 2 ** 40], [0, 0], 0)).toThrow("too many elements");
});

test("the addon refuses malformed calls", () => {
  const addon = loadAddon();
  const word = fc.oneof(fc.integer({ min: -1, max: 9 }), fc.double());
  fc.assert(
    fc.property(fc.nat(addon.kernelNames().length), fc.array(word, { maxLength: 4 }), (id, words) => {
      expect(() => addon.run(Float64Array.from([id, words.length + 2, ...words]))).toThrow(RangeError);
    }),
    { numRuns: 1000 },
  );
  expect(() => addon.release(-1)).toThrow("freed");
  const refusals = {
    run: "expected a Float64Array",
    allocate: "a block's owner must be an object",
    read: "expected a typed array",
    write: "expected a typed array",
    setThreadCount: "A number was expected",
  };
  for (const [name, cause] of Object.entries(refusals)) expect(() => addon[name]("text", 8, {}), name).toThrow(cause);
});

test("the addon takes no other number for 0, and nothing else for a function", () => {
  const addon = loadAddon();
  for (const number of [NaN, 0.5]) {
    expect(() => addon.release(number)).toThrow("whole number");
    expect(() => addon.allocate({}, number)).toThrow("whole number");
  }
  expect(() => addon.release(Infinity)).toThrow("freed");
  expect(addon.allocate({}, Infinity)).toBe(-1);
  expect(() => addon.withProcessLock(null)).toThrow("expected a function");
});

test("an unknown option names the nearest known one", () => {
  expect(() => zeros([2]).sum({ keep_dim: true })).toThrow(/keep_dim.*keepdim/);
});
