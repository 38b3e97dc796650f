import {
  gradcheck,
  manualSeed,
  ones,
  PackedSequence,
  packPaddedSequence,
  padPackedSequence,
  padSequence,
  stack,
  tensor,
} from "@x/core";
import { interceptOps } from "@x/core/internal";
import * as nn from "@x/nn";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { leaf, sampler } from "./tensors.js";

const close = { rtol: 1e-10, atol: 1e-12 };
const dtype = "float64";
const pack = (sequences) =>
  packPaddedSequence(
    padSequence(sequences),
    sequences.map(({ shape }) => shape[0]),
    { enforceSorted: false },
  );

describe.each([
  ["RNN", {}, [3]],
  ["RNN", { nonlinearity: "relu" }, [3]],
  ["GRU", {}, [3]],
  ["LSTM", {}, [3, 3]],
  ["LSTM", { projSize: 2 }, [2, 3]],
])("%s with %o", (name, options, stateSizes) => {
  function build(more) {
    manualSeed(1);
    return new { ...nn }[name](2, 3, { ...options, ...more, dtype });
  }
  const asOption = (state) => ({ hx: name === "LSTM" ? state : state[0] });

  test("gives each sequence of a packed batch what it gives that sequence alone", () => {
    const layer = build({ numLayers: 2, bidirectional: true });
    const lengthLists = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(lengthLists, fc.nat(), (lengths, seed) => {
        const sample = sampler(seed);
        const sequences = lengths.map((length) => sample(length, 2));
        const first = stateSizes.map((size) => sample(4, lengths.length, size));
        const [packed, last] = layer.forward(pack(sequences), asOption(first));
        const [padded] = padPackedSequence(packed);
        for (const [at, sequence] of sequences.entries()) {
          const pick = (state) => [state].flat().map((part) => part.select(1, at));
          const alone = layer.forward(sequence, asOption(pick(first)));
          expect([padded.select(1, at).narrow(0, 0, lengths[at]), ...pick(last)]).toBeAllclose(alone.flat(), close);
        }
      }),
      { numRuns: 15 },
    );
  });

  test("has the first and second derivatives that finite differences give", () => {
    const layer = build({ bidirectional: true });
    const sample = sampler(2);
    const inputs = [sample(5, 2), ...stateSizes.map((size) => sample(2, 2, size))].map(leaf);
    function run(data, ...state) {
      const [output, last] = layer.forward(
        new PackedSequence(data, tensor([2, 2, 1], { dtype: "int64" })),
        asOption(state),
      );
      return [output.data, last].flat();
    }
    const withWeights = (...all) => run(...all.slice(0, inputs.length));
    expect(gradcheck(withWeights, [...inputs, ...layer.parameters()], { rtol: 1e-5, atol: 1e-6 })).toBe(true);
    expectHigherDerivatives(run, inputs);
  });

  test.runIf(!options.projSize)("equals its cell, applied at each step", () => {
    const layer = build({});
    const cell = new { ...nn }[`${name}Cell`](2, 3, { ...options, dtype });
    cell.loadStateDict(
      Object.fromEntries(Object.entries(layer.stateDict()).map(([key, value]) => [key.slice(0, -3), value])),
    );
    const input = sampler(3)(4, 5, 2);
    let hx = null;
    const outputs = input.unbind().map((step) => {
      hx = cell.forward(step, { hx });
      return [hx].flat()[0];
    });
    expect(stack(outputs)).toBeAllclose(layer.forward(input)[0], close);
  });
});

test("dropout acts between layers, and only in training", () => {
  const layer = new nn.GRU(2, 3, { numLayers: 2, dropout: 1, dtype });
  const [first, second] = [1, 2].map((seed) => sampler(seed)(4, 2));
  const [[output, hidden], [otherOutput, otherHidden]] = [first, second].map((input) => layer.forward(input));
  expect(output).toBeAllclose(otherOutput, close);
  expect(output.ne(0).all().item()).toBeTruthy();
  expect(hidden.select(0, 0)).not.toBeAllclose(otherHidden.select(0, 0));
  expect(layer.eval().forward(first)[0]).not.toBeAllclose(layer.forward(second)[0]);
});

test("dropout in a single layer, where it cannot act, gets a warning", () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  for (const numLayers of [1, 2]) new nn.GRU(2, 3, { numLayers, dropout: 0.5 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("does nothing with a numLayers of 1")]]);
});

test("one direction of one layer is one operation", () => {
  const layer = new nn.LSTM(2, 3, { numLayers: 2, bidirectional: true });
  const directions = [];
  onTestFinished(
    interceptOps(({ op, attributes }, proceed) => {
      if (op.name === "lstm") directions.push(attributes.reverse);
      return proceed();
    }),
  );
  layer.forward(ones([5, 1, 2]));
  expect(directions).toEqual([false, true, false, true]);
});

test("the parameters have PyTorch's order, and start within ±1/√hiddenSize", () => {
  const layer = new nn.LSTM(20, 16, { projSize: 4, bidirectional: true });
  const keys = ["weight_ih_l0", "weight_hh_l0", "bias_ih_l0", "bias_hh_l0", "weight_hr_l0"];
  expect(Object.keys(layer.stateDict())).toEqual([...keys, ...keys.map((key) => `${key}_reverse`)]);
  const bounds = layer.parameters().map((parameter) => parameter.abs().max().item());
  expect(bounds.filter((bound) => bound < 0.15 || bound > 0.25)).toEqual([]);
});

test("an empty batch and a 16-bit dtype pass through", () => {
  const input = ones([4, 0, 2], { requiresGrad: true });
  const layer = new nn.LSTM(2, 3);
  layer.forward(input)[0].sum().backward();
  expect([input.grad.shape, layer.getParameter("weight_hh_l0").grad.abs().sum().item()]).toEqual([[4, 0, 2], 0]);
  const [wide] = layer.forward(ones([4, 2]));
  const [narrow] = layer.to("bfloat16").forward(ones([4, 2], { dtype: "bfloat16" }));
  expect(narrow).toBeAllclose(wide.to("bfloat16"), { atol: 0.02 });
});

test("padSequence pads on either side, and passes gradients", () => {
  const sequences = [tensor([1, 2, 3]), tensor([4], { requiresGrad: true }), ones([0])];
  expect(padSequence(sequences).toArray()).toEqual([
    [1, 4, 0],
    [2, 0, 0],
    [3, 0, 0],
  ]);
  const left = padSequence(sequences, { batchFirst: true, paddingValue: 9, paddingSide: "left" });
  expect(left.toArray()).toEqual([
    [1, 2, 3],
    [9, 9, 4],
    [9, 9, 9],
  ]);
  left.square().sum().backward();
  expect(sequences[1].grad.toArray()).toEqual([8]);
});

const packedAs = (sizes) => new PackedSequence(ones([3, 2]), tensor(sizes, { dtype: "int64" }));

test.each([
  ["LSTM: hx must be the pair [hidden, cell]", () => new nn.LSTM(2, 3).forward(ones([4, 2]), { hx: ones([1, 3]) })],
  [
    "GRU: hx must have the shape [1, 5, 3], got [1, 3]",
    () => new nn.GRU(2, 3).forward(ones([4, 5, 2]), { hx: ones([1, 3]) }),
  ],
  ["RNN: the input must have the shape [4, 2], got [4, 7]", () => new nn.RNN(2, 3).forward(ones([4, 7]))],
  ["RNN: an input of shape [0, 2] has no steps", () => new nn.RNN(2, 3).forward(ones([0, 2]))],
  ["GRU: dtypes differ", () => new nn.GRU(2, 3).forward(ones([4, 2], { dtype }))],
  ["LSTM: projSize must be below the hiddenSize of 3", () => new nn.LSTM(2, 3, { projSize: 3 })],
  ["RNN: numLayers must lie in [1, 10000]", () => new nn.RNN(2, 3, { numLayers: 1e9 })],
  ['GRU: unknown option "projSize"', () => new nn.GRU(2, 3, { projSize: 1 })],
  ["GRU: batchSizes must be positive, never increase", () => new nn.GRU(2, 3).forward(packedAs([1, 2]))],
  ["add up to the 3 rows", () => new nn.GRU(2, 3).forward(packedAs([2, 2]))],
  [
    "LSTMCell: hx[1] must have the shape [3], got [2]",
    () => new nn.LSTMCell(2, 3).forward(ones([2]), { hx: [ones([3]), ones([2])] }),
  ],
  ["padSequence: sequences must have a first dimension", () => padSequence([ones([2, 3]), ones([2, 4])])],
  ["padSequence: expected at least one sequence", () => padSequence([])],
])("refuses with: %s", (message, call) => {
  expect(call).toThrow(message);
});
