import { manualSeed, randn } from "@x/core";
import { BatchNorm1d, Dropout, Linear, ReLU, Sequential } from "@x/nn";

/** Three classes that a line separates. */
export function classes(count) {
  const inputs = randn([count, 3]);
  return { inputs, targets: inputs.argmax(1) };
}

/** The same data on every call, and a network with every kind of state. */
export function stateful() {
  manualSeed(1);
  const [data, validation] = [classes(40), classes(20)];
  const model = new Sequential(new Linear(3, 8), new BatchNorm1d(8), new ReLU(), new Dropout(), new Linear(8, 3));
  return { data, validation, model };
}

/** Options that abort a training in its batch number `count`. */
export function abortingAt(count) {
  const controller = new AbortController();
  let steps = 0;
  const augment = (inputs) => {
    if (++steps === count) controller.abort();
    return inputs;
  };
  return { augment, signal: controller.signal };
}
