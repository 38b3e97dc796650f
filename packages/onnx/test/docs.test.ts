import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { OPERATORS } from "../dist/import/operators/index.js";

test("the manual lists exactly the operators that load", () => {
  const manual = readFileSync(new URL("../../../docs/onnx.md", import.meta.url), "utf8");
  const [, table] = /\| family \| operators \|\n.*\n((?:\|.*\n)+)/.exec(manual);
  expect(table.match(/\b[A-Z]\w+/g).sort()).toEqual([...Object.keys(OPERATORS), "If"].sort());
});
