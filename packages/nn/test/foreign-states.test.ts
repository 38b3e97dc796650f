import { BatchNorm1d, Linear, ModuleDict, Sequential } from "@x/nn";
import { expect, test } from "vitest";

const build = () => new Sequential(new Linear(2, 2), new BatchNorm1d(2));
const prefixed = (state, prefix) =>
  Object.fromEntries(Object.entries(state).map(([key, value]) => [prefix + key, value]));

test("a state without num_batches_tracked loads strictly, and the counter keeps its value", () => {
  const model = build();
  model.getBuffer("1.num_batches_tracked").fill_(7);
  const { "1.num_batches_tracked": _, ...old } = build().stateDict();
  expect(model.loadStateDict(old)).toEqual({ missingKeys: [], unexpectedKeys: [] });
  expect(model.getParameter("0.weight").detach()).toEqual(old["0.weight"]);
  expect(model.getBuffer("1.num_batches_tracked").item()).toBe(7);
});

test.each([
  [(state) => prefixed(state, "module."), 'removed the prefix "module." from each key'],
  [(state) => prefixed(state, "module._orig_mod."), 'removed the prefix "module._orig_mod." from each key'],
  [(state) => ({ epoch: 3, optimizer: {}, state_dict: state }), 'passed the entry "state_dict" of this object'],
  [
    (state) => ({ model: prefixed(state, "module.") }),
    'passed the entry "model" of this object and removed the prefix "module." from each key',
  ],
])("a state that nearly fits gets one line: %#", (disguise, remedy) => {
  const message = `loadStateDict: nothing was loaded, but the keys would fit Sequential if you ${remedy}`;
  expect(() => build().loadStateDict(disguise(build().stateDict()))).toThrow(new Error(message));
});

test("a prefix that the module has is named too, and a state that differs in more gets the list", () => {
  const state = build().stateDict();
  expect(() => new ModuleDict({ module: build() }).loadStateDict(state)).toThrow('added the prefix "module."');
  expect(() => new Linear(2, 2).loadStateDict(prefixed(state, "module."))).toThrow('"weight" is missing');
});
