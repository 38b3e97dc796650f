import { readFileSync } from "node:fs";
import { noGrad, tensor, zeros } from "@x/core";
import * as models from "@x/nn/models";
import { expectRecorded, fixturePath } from "@x/test-support";
import { expect, test } from "vitest";

const byName = { ...models };

// Each line has the state keys of an original network, and its output for weights and an input made by `noise`.
const recordings = readFileSync(fixturePath("cases", "models.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const count = (shape) => shape.reduce((product, size) => product * size, 1);

/** The recorder's values for its tensor number `position`: offset + scale · u, with u hashed into [−1, 1). */
function noise(seed, position, shape, scale, offset = 0) {
  const values = new Float32Array(count(shape));
  const start = seed + Math.imul(position, 0x9e3779b1);
  const mix = (bits) => bits ^ (bits >>> 16);
  for (let at = 0; at < values.length; at++) {
    const hash = mix(Math.imul(mix(Math.imul(mix((start + at) | 0), 0x45d9f3b)), 0x45d9f3b));
    values[at] = offset + scale * ((hash >>> 0) / 2 ** 31 - 1);
  }
  return tensor(values, { shape });
}

function recordedValue({ seed, gain }, key, shape, position) {
  if (shape.length === 0) return zeros([], { dtype: "int64" });
  if (shape.length > 1) return noise(seed, position, shape, gain * Math.sqrt(3 / count(shape.slice(1))));
  const isScale = key.endsWith("weight") || key.endsWith("running_var");
  return isScale ? noise(seed, position, shape, 0.25, 1) : noise(seed, position, shape, 0.05);
}

test.each(recordings)("$name takes the original's checkpoint and gives its output", (recording) => {
  const { name, options, seed, input, state, output } = recording;
  const model = byName[name](options).eval();
  // The order matters too, since an optimizer's state names parameters by position.
  expect(Object.entries(model.stateDict()).map(([key, value]) => [key, value.shape])).toEqual(state);
  const values = state.map(([key, shape], index) => [key, recordedValue(recording, key, shape, index + 1)]);
  model.loadStateDict(Object.fromEntries(values));
  const scores = noGrad(() => model.forward(noise(seed, 0, input, 4)));
  expectRecorded(scores, output, 1e-3, name);
});
