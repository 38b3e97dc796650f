// The work is counted, never timed.
import { objectsAreAllclose, objectsAreEqual, summarize } from "@x/coola";
import { tensor } from "@x/core";
import fc from "fast-check";
import { expect, test } from "vitest";

const SIZE = 1000;
let reads = 0;

/** An object that counts how often it is looked into. */
const watched = (content: unknown) => ({
  get content() {
    reads++;
    return content;
  },
});

const CONTENTS = {
  numbers: (id) => id,
  "nested data": (id) => ({ same: 1, deep: [new Set([{ id }])] }),
  tensors: (id) => tensor([0, id]),
  dates: (id) => new Date(id),
  "equal values": () => 0,
};

test.each(Object.entries(CONTENTS))("sets and maps of objects with %s are compared in linear time", (_, make) => {
  const items = (shift = 0) => Array.from({ length: SIZE }, (_, id) => watched(make(id + shift)));
  const entries = (shift = 0) => items(shift).map((key) => [key, 1]);
  reads = 0;
  expect(objectsAreEqual(new Set(items()), new Set(items().reverse()))).toBe(true);
  expect(objectsAreEqual(new Map(entries()), new Map(entries().reverse()))).toBe(true);
  expect(objectsAreAllclose(new Map(entries()), new Map(entries().reverse()))).toBe(true);
  expect(objectsAreEqual(new Map(entries()), new Map(entries(SIZE)))).toBe(make(0) === make(1));
  expect(reads).toBeLessThan(20 * SIZE);
});

test("sets of objects are equal exactly if they hold the same values equally often", () => {
  const ids = fc.array(fc.nat(2), { minLength: 10, maxLength: 10 });
  fc.assert(
    fc.property(ids, ids, (a, b) => {
      const left = new Set(a.map((id) => ({ id, zero: 0 })));
      const matches = (list) => objectsAreEqual(left, new Set(list.map((id) => ({ zero: -0, id }))));
      expect([matches(a.toSorted()), matches(b)]).toEqual([true, String(a.toSorted()) === String(b.toSorted())]);
    }),
  );
});

test("members whose own equal overlooks a field still find their partners", () => {
  class Word {
    constructor(readonly text: string) {}
    equal(other) {
      return this.text.toLowerCase() === other.text.toLowerCase();
    }
  }
  const words = (letters: string) => new Set([...letters].map((letter) => new Word(letter)));
  expect(objectsAreEqual(words("abcdefghijkl"), words("LKJIHGFEDCBA"))).toBe(true);
  expect(objectsAreEqual(words("abcdefghijkl"), words("LKJIHGFEDCBZ"))).toBe(false);
});

test("a summary is short, however much lies below its depth", () => {
  const long = Array.from({ length: 1e5 }, (_, index) => index);
  const doubled = Array.from({ length: 60 }).reduce((inner) => [inner, inner], 0);
  for (const inner of [long, new Set(long), new Map(long.entries()), { ...long }, long.join(), doubled]) {
    expect(summarize({ outer: { inner } }).length).toBeLessThan(3000);
  }
  expect(summarize({ long })).toMatch(/\[0, 1, .*, 99, \.\.\.\]$/);
});
