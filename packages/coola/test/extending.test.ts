import { inspect } from "node:util";
import * as equality from "@x/coola/equality";
import { expect, test } from "vitest";

const { EqualityConfig, EqualityTesterRegistry, objectsAreAllclose, objectsAreEqual } = equality;

class Box {
  #content;
  constructor(content) {
    this.#content = content;
  }
  get content() {
    return this.#content;
  }
}
class SmallBox extends Box {}

class BoxTester extends equality.BaseEqualityTester {
  objectsAreEqual(actual, expected, config) {
    const sameContent = () => config.registry.objectsAreEqual(actual.content, expected.content, config);
    return expected instanceof Box && equality.checkRecursionDepth(config, sameContent);
  }
}

const always = new equality.HandlerEqualityTester(new equality.TrueHandler());

test("a registered tester serves subclasses, with the comparison's rules and depth", () => {
  expect([new SmallBox(1)]).not.toEqualObjects([new SmallBox(1)]);
  equality.registerEqualityTesters(new Map([[Box, new BoxTester()]]));
  expect(objectsAreAllclose([new SmallBox([1])], [new SmallBox([1.5])], { atol: 1 })).toBe(true);
  expect(() => expect({ a: new Box(1) }).toEqualObjects({ a: 1 })).toThrow("at a: got Box {}, expected 1");
  expect(() => objectsAreEqual([new Box([1])], [new Box([1])], { maxDepth: 2 })).toThrow(equality.RecursionError);
});

test("Object means plain objects alone, and the fallback can be replaced", () => {
  const registry = new EqualityTesterRegistry({ initialState: new Map([[Object, always]]) });
  expect([objectsAreEqual({ a: 1 }, 2, { registry }), objectsAreEqual([1], [2], { registry })]).toEqual([true, false]);
  expect(registry.findEqualityTester(Box)).toBeInstanceOf(equality.DefaultEqualityTester);
  registry.fallback = always;
  expect(objectsAreEqual([1], [2], { registry })).toBe(true);
});

test("a later registration is seen, and a refused one changes nothing", () => {
  const registry = new EqualityTesterRegistry({ initialState: new Map([[Box, new BoxTester()]]) });
  expect(registry.findEqualityTester(SmallBox)).toBeInstanceOf(BoxTester);
  expect(() =>
    registry.registerMany(
      new Map([
        [SmallBox, always],
        [Box, always],
      ]),
    ),
  ).toThrow("Box is already registered");
  expect(registry.hasEqualityTester(SmallBox)).toBe(false);
  registry.register(SmallBox, always);
  expect(registry.findEqualityTester(SmallBox)).toBe(always);
  expect(() => registry.register("Box", always)).toThrow("keyed by class");
  expect(() => registry.register(Date, {})).toThrow("no method objectsAreEqual");
  expect(() => registry.registerMany({ Date: always })).toThrow("expected a Map");
  expect(() => objectsAreEqual(1, 1, { registry: {} })).toThrow("EqualityTesterRegistry");
});

test("a subclass of a container's tester is asked at every level", () => {
  class Unordered extends equality.SequenceEqualityTester {
    objectsAreEqual(actual, expected, config) {
      return super.objectsAreEqual(actual.toSorted(), expected.toSorted(), config);
    }
  }
  const registry = new EqualityTesterRegistry({ initialState: new Map([[Array, new Unordered()]]) });
  expect(objectsAreEqual({ a: [1, 2] }, { a: [2, 1] }, { registry })).toBe(true);
});

test("EqualNanEqualityTester passes equalNan on", () => {
  class Reading extends Box {
    equal(other, { equalNan }) {
      return objectsAreEqual(this.content, other.content, { equalNan });
    }
  }
  const compare = (equalNan) =>
    new equality.EqualNanEqualityTester().objectsAreEqual(
      new Reading(NaN),
      new Reading(NaN),
      new EqualityConfig({ equalNan }),
    );
  expect([compare(false), compare(true)]).toEqual([false, true]);
});

test("a config is back at depth 0 after a difference and after an error", () => {
  const config = new EqualityConfig({ maxDepth: 2 });
  expect(config.registry.objectsAreEqual([[1]], [[2]], config)).toBe(false);
  expect(() => config.registry.objectsAreEqual([[[1]]], [[[1]]], config)).toThrow("at [0][0]");
  expect(equality.checkRecursionDepth(config, () => config.depth)).toBe(1);
  expect(config.depth).toBe(0);
});

test("the handlers of mappings take Maps, and those of properties name a missing one", () => {
  const config = new EqualityConfig();
  const handle = (Handler, ...values) =>
    new Handler({ nextHandler: new equality.TrueHandler() }).handle(...values, config);
  const [one, other, more] = [
    new Map([[1, 2]]),
    new Map([[1, 3]]),
    new Map([
      [1, 2],
      [4, 5],
    ]),
  ];
  expect([other, more].map((map) => handle(equality.MappingSameKeysHandler, one, map))).toEqual([true, false]);
  expect([other, more].map((map) => handle(equality.MappingSameValuesHandler, one, map))).toEqual([false, true]);
  expect([other, more].map((map) => handle(equality.SameLengthHandler, one, map))).toEqual([true, false]);
  expect(() => handle(equality.SameDataHandler, {}, {})).toThrow('no property "data"');
});

test("a link that would close a cycle is refused, and changes nothing", () => {
  const [a, b, c] = [0, 1, 2].map(() => new equality.SameTypeHandler());
  a.chain(b);
  expect(() => c.chain(c)).toThrow("chain: the chain would have a cycle");
  expect(() => b.chainAll(c, a)).toThrow("cycle");
  expect(() => equality.createChain(c, a, c)).toThrow("cycle");
  expect([a, b, c].map((handler) => handler.getChainLength())).toEqual([2, 1, 1]);
  // The old link from a to b is replaced, so it closes nothing.
  expect(equality.createChain(b, a, c).getChainLength()).toBe(3);
});

test("a cycle that setNextHandler made is refused wherever it would be followed, until it is opened", () => {
  const [a, b] = [0, 1].map(() => new equality.SameTypeHandler());
  a.chain(b).setNextHandler(a);
  const config = new equality.EqualityConfig();
  for (const use of ["getChainLength", "visualizeChain", "equal"]) expect(() => a[use](a)).toThrow("has a cycle");
  expect(() => a.handle(1, 2, config)).toThrow("has a cycle");
  expect(() => new equality.HandlerEqualityTester(a)).toThrow("has a cycle");
  a.chain(new equality.TrueHandler());
  expect(b.handle(1, 2, config)).toBe(true);
});

test("registries and testers print their contents", () => {
  const registry = new EqualityTesterRegistry({ initialState: new Map([[Box, always]]) });
  expect(inspect(registry)).toBe(
    "EqualityTesterRegistry(\n  (Box): HandlerEqualityTester(\n    (0): TrueHandler()\n  )\n  (fallback): DefaultEqualityTester()\n)",
  );
});
