// Calls a whole public interface with wrong arguments.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zeros } from "@x/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Argument, arbitraryArguments, madeBy, openings } from "./arbitrary-arguments.js";
import { ROOT } from "./files.js";
import { Search } from "./search.js";

/** What to call, and with what besides numbers, tensors and options. */
export interface BadArgumentOptions {
  /** Makers of the objects that the interface takes, such as modules. */
  values?: (() => unknown)[];
  /** Makers of instances whose constructors chance would not satisfy. */
  instances?: (() => object)[];
  /** Matches the functions and methods to leave out. */
  except?: RegExp;
}

const CALLS = Number(process.env.X_TEST_CALLS ?? 150);
/** Chance never gets to name a file. */
const TOUCHES_FILES = /^(save|load|loadModel)$/;

/** What types say and the built code does not: optional properties, methods not offered to users, abstract classes. */
function namesIn(folder: string): { options: string[]; hidden: Set<string>; abstract: Set<string> } {
  const source = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n");
  const find = (pattern: RegExp) => new Set(Array.from(source.matchAll(pattern), (match) => match[1]));
  const hidden = find(/(?:protected|private|@internal[^/]*\/\s*)(?: ?(?:abstract|override|static))* ?\*?(\w+)[(<]/g);
  return { options: [...find(/(\w+)\?:/g)], hidden, abstract: find(/abstract class (\w+)/g) };
}

const BUILT_IN: unknown[] = [Object.prototype, Function.prototype, Error, Error.prototype];

/** The methods of `owner`, its inherited ones included. */
function* methodsOf(owner: object): Generator<[name: string, method: unknown]> {
  for (let at = owner; at && !BUILT_IN.includes(at); at = Object.getPrototypeOf(at)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      // A child module can be called too, and `call` and `bind` are the engine's.
      const isMethod = value instanceof Function && name !== "constructor" && value !== Function.prototype[name];
      if (isMethod && owner[name] === value) yield [name, value];
    }
  }
}

/** Tests that each export in `api` gives a result or an error of its own. `folder` holds its source, under `packages`. */
export function testBadArguments(folder: string, api: object, options: BadArgumentOptions = {}): void {
  const { values = [], instances = [], except } = options;
  const names = namesIn(join(ROOT, "packages", folder));
  const inherited = namesIn(join(ROOT, "packages/nn/src/module")).hidden;
  const extras = values.map(madeBy);
  const pool = fc.sample(arbitraryArguments(names.options, extras), { numRuns: 3000, unbiased: true });
  const choices = fc.sample(fc.nat(), { numRuns: 20_011, unbiased: true });
  const isLeftOut = (name: string) => TOUCHES_FILES.test(name) || names.abstract.has(name) || except?.test(name);
  // The core tests the methods that a Parameter inherits.
  const tried = new Set(Array.from(methodsOf(zeros([])), ([, method]) => method));

  async function exploreMethods(search: Search, owners: Argument[]): Promise<void> {
    const first = owners[0].make() as object;
    for (const [name, method] of methodsOf(first)) {
      if (isLeftOut(name) || names.hidden.has(name) || inherited.has(name)) continue;
      // An inherited method is tried once, but the options of each class change what its forward does.
      if (tried.has(method) && name !== "forward") continue;
      tried.add(method);
      for (const owner of [owners[0], search.pick(owners), search.pick(owners)]) {
        const instance = owner.make() as object;
        await search.explore(`${owner.text}.${name}`, (args) => instance[name](...args), CALLS / 3);
      }
    }
  }

  const exported = Object.entries(api).filter(([name, value]) => typeof value === "function" && !isLeftOut(name));
  test.each(exported)("%s gives a result or an error of its own, whatever it is given", async (name, value) => {
    const search = new Search(pool, openings(extras), choices);
    if (/^[a-z]/.test(name)) {
      await search.explore(name, (args) => value(...args), CALLS * 2);
    } else {
      const accepted = await search.explore(`new ${name}`, (args) => new value(...args), CALLS);
      const built = accepted.map((args) => ({
        text: `new ${name}(${args.map((arg) => arg.text).join(", ")})`,
        make: () => new value(...args.map((arg) => arg.make())),
      }));
      const owners = [...instances.filter((make) => make().constructor === value).map(madeBy), ...built];
      await exploreMethods(search, [{ text: name, make: () => value }]);
      expect(owners, `no ${name} was built: add one to the instances`).not.toHaveLength(0);
      await exploreMethods(search, owners);
    }
    expect(Object.fromEntries(search.faults)).toEqual({});
  });
}
