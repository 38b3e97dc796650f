import { RecursionError, recursiveApply, registerTransformers } from "@x/coola";
import { bfsIterate, dfsIterate, filterByType } from "@x/coola/iterator";
import * as nested from "@x/coola/nested";
import { ones, Tensor } from "@x/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const { convertToDictOfLists, convertToListOfDicts, fromFlatDict, mergeMappings, removeKeysIf, toFlatDict } = nested;

const key = fc.constantFrom("a", "b", "", "__proto__", "constructor", "7");
const objectOf = (value, minLength = 0) =>
  fc.array(fc.tuple(key, value), { minLength, maxLength: 3 }).map(Object.fromEntries);
const { objects, mixed } = fc.letrec((tie) => {
  const orLeaf = (name) => fc.oneof({ maxDepth: 4 }, fc.option(fc.integer()), tie(name));
  const part = orLeaf("mixed");
  const maps = objectOf(part).map((object) => new Map(Object.entries(object)));
  return {
    objects: objectOf(orLeaf("objects"), 1),
    mixed: fc.oneof(objectOf(part), fc.array(part, { maxLength: 3 }), maps),
  };
});

class Pair {
  constructor(
    readonly left,
    readonly right,
  ) {}
}
const transform = ({ left, right }, func, registry) =>
  new Pair(registry.transform(left, func, { key: "left" }), registry.transform(right, func));
registerTransformers(new Map([[Pair, { transform }]]));

test("flattening nested objects and unflattening them gives them back, whatever their keys", () => {
  fc.assert(fc.property(objects, (data) => void expect(fromFlatDict(toFlatDict(data))).toEqualObjects(data)));
});

test("rows survive being turned into columns and back", () => {
  const rows = objectOf(fc.integer(), 1).map((row) => [row, recursiveApply(row, (value) => value + 1)]);
  const check = (data) => void expect(convertToListOfDicts(convertToDictOfLists(data))).toEqualObjects(data);
  fc.assert(fc.property(rows, check));
});

test("depth first is the order of recursiveApply, and breadth first is that order sorted by depth", () => {
  const check = (data) => {
    const leaves = [];
    recursiveApply(data, (leaf) => leaves.push(leaf));
    expect([...dfsIterate(data)]).toEqual(leaves);
    const entries = Object.entries(toFlatDict(data, { prefix: "root" }));
    entries.sort(([a], [b]) => a.split(".").length - b.split(".").length);
    expect([...bfsIterate(data)]).toEqual(entries.map(([, leaf]) => leaf));
  };
  fc.assert(fc.property(mixed, check));
});

test("removing keys drops exactly the paths through them, and leaves the input alone", () => {
  const check = (data) => {
    const before = toFlatDict(data);
    const kept = Object.entries(before).filter(([path]) => !path.split(".").includes("a"));
    expect(toFlatDict(removeKeysIf(data, (name) => name === "a"))).toEqualObjects(Object.fromEntries(kept));
    expect(toFlatDict(data)).toEqualObjects(before);
  };
  fc.assert(fc.property(mixed, check));
});

test("registered containers are opened, and a Set is a leaf only for flattening", () => {
  const set = new Set([3, { tmp: 4 }]);
  const data = new Pair({ tmp: 1, kept: 2 }, set);
  expect(toFlatDict(data)).toEqual({ "left.tmp": 1, "left.kept": 2, 1: set });
  expect([...dfsIterate(data)]).toEqual([1, 2, 3, 4]);
  expect(nested.removeKeysContaining(data, "m")).toEqualObjects(new Pair({ kept: 2 }, new Set([3, {}])));
  expect(nested.removeKeysStartingWith(new Map().set(1, 2).set("1", 3), "1")).toEqual(new Map().set(1, 2));
});

test("tensors, strings and typed arrays are leaves, and are shared", () => {
  for (const leaf of [ones([2]), "text", new Float32Array(2), undefined]) {
    const found = [
      ...dfsIterate(leaf),
      ...bfsIterate([[leaf]]),
      toFlatDict([leaf])[0],
      removeKeysIf([leaf], Boolean)[0],
    ];
    expect(found.map((item) => item === leaf)).toEqual([true, true, true, true]);
  }
});

test.each([
  ["dfsIterate", (data) => [...dfsIterate(data)]],
  ["bfsIterate", (data) => [...bfsIterate(data)]],
  ["toFlatDict", toFlatDict],
  ["removeKeysIf", (data) => removeKeysIf(data, () => false)],
])("%s refuses a cycle, and takes a shared part and a long array", (_, walk) => {
  const shared = [1];
  const cyclic = { list: [shared] };
  cyclic.list.push(cyclic);
  expect(() => walk(cyclic)).toThrow(new RecursionError("the data is cyclic: the root comes again at list[1]"));
  expect(Object.keys(walk(Array(150_000).fill(shared))).length).toBe(150_000);
});

describe("filterByType", () => {
  test("keeps instances and primitives", () => {
    const x = ones([1]);
    const items = [1, "a", true, 2n, null, x, NaN];
    expect([...filterByType(items, Number)]).toEqual([1, NaN]);
    expect([...filterByType(items, [String, Boolean, BigInt, Tensor])]).toEqual(["a", true, 2n, x]);
  });

  test("reads no further than it is asked, and neither do the walks", () => {
    const untouched = {
      get key() {
        throw new Error("opened too early");
      },
    };
    for (const walk of [dfsIterate, bfsIterate]) {
      expect(filterByType(walk(["a", 1, untouched]), Number).next().value).toBe(1);
    }
  });
});

test.each([
  [() => filterByType([], "number"), 'expected a class or an array of classes, got "number"'],
  [() => filterByType(5, Number), "expected an iterable, got 5"],
  [() => convertToDictOfLists([{ a: 1 }, { b: 2 }]), 'row 1 lacks the key "a"'],
  [() => convertToDictOfLists([{ toString: 1 }, {}]), 'row 1 lacks the key "toString"'],
  [() => convertToListOfDicts({ a: [1], b: [] }), '"b" has 0 items, but "a" has 1'],
  [() => convertToListOfDicts({ a: "text" }), '"a" must be an array'],
  [() => toFlatDict(new Map([[{}, 1]])), "cannot be a key here"],
  [() => toFlatDict({}, { separator: 1 }), "separator must be a string"],
  [() => fromFlatDict([1]), "the data must be a plain object or a Map, got an array"],
  [() => mergeMappings({ a: 1 }), "expected an array"],
  [() => mergeMappings([new Map().set(1, 2).set("1", 3)]), '"1" as two keys of different types'],
  [() => mergeMappings([{ a: 1 }, new Map().set("a", 2)]), 'item 1 has another value for "a"'],
  [() => removeKeysIf({}, "a"), "the predicate must be a function"],
  [() => nested.removeKeysContaining({}, /a/), "the text must be a string"],
])("bad input is refused at once, by name (%#)", (call, message) => {
  expect(call).toThrow(message);
});
