import { join } from "node:path";
import { loadCsv, loadCsvFeatures, loadDataset } from "@x/core/data";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { writeFolder } from "./write-folder.js";

afterEach(() => vi.restoreAllMocks());

async function read(content: string | Uint8Array, options?: object) {
  const { inputs, targets, ...names } = await loadCsv(Buffer.from(content), options);
  return { ...names, inputs: inputs.toArray(), targets: targets.toArray() };
}

const CLEAN = "width,größe,Kind Name\n1.5,1200,thé\n-0.25,3,café\n2,0.125,thé\n";
const SEMICOLONS = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const TABLE = {
  columns: ["width", "größe"],
  classes: ["café", "thé"],
  inputs: [
    [1.5, 1200],
    [-0.25, 3],
    [2, 0.125],
  ],
  targets: [1, 0, 1],
};

test.each(
  Object.entries({
    clean: CLEAN,
    "no final line break": CLEAN.trimEnd(),
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "big-endian UTF-16 without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "decomposed accents": CLEAN.normalize("NFD"),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    "mixed line breaks": CLEAN.replace("\n", "\r\n"),
    tabs: CLEAN.replaceAll(",", "\t"),
    bars: CLEAN.replaceAll(",", "|"),
    "semicolons with decimal commas": SEMICOLONS,
    "semicolons with decimal points": CLEAN.replaceAll(",", ";"),
    "quoted decimal commas": CLEAN.replace(/(-?\d)\.(\d+)/g, '"$1,$2"'),
    "Excel's hint": `sep=;\r\n${SEMICOLONS}`,
    "blank rows": `\n \n${CLEAN.replaceAll("\n", "\n,,\n\n")}`,
    "a title": `Drinks, by kind\nKind Name\n\n${CLEAN}`,
    "a padded title": `Drinks, 2024;;\n;;\n${SEMICOLONS}`,
    "a comment": `# one, two, three\n${CLEAN}`,
    "a header as a comment": `# ${CLEAN}`,
    "spaces around cells": CLEAN.replace(/[^,\n]+/g, " $&\u00a0"),
    quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
    "spaces before quotes": CLEAN.replace(/[^,\n]+/g, ' "$&"'),
    "another letter case": CLEAN.replace("Kind Name", "KIND  NAME "),
    "trailing delimiters": CLEAN.replaceAll("\n", ",,\n"),
    "row names": CLEAN.replace(/^(?=.)/gm, (_, at) => (at === 0 ? "," : `r${at},`)),
    "other spellings of numbers": CLEAN.replace("1200", "+1.2E3").replace("-0.25", "\u2212.25"),
    "grouped thousands": CLEAN.replace("1200", '"1,200.00"'),
    "thousands grouped by a space": SEMICOLONS.replace("1200", "1\u202f200"),
  }),
)("a file with %s gives the same table", async (_name, content) => {
  expect(await read(content, { label: "Kind Name" })).toEqual(TABLE);
  expect(await read(content)).toEqual(TABLE);
});

test("a Western code page is assumed with a warning, and any can be named", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const western = Buffer.from("a,label\n1,5 \x80 caf\xe9", "latin1");
  expect((await read(western, { encoding: "windows-1252" })).classes).toEqual(["5 € café"]);
  expect(warn).not.toHaveBeenCalled();
  expect((await read(western)).classes).toEqual(["5 € café"]);
  expect(warn.mock.calls[0][0]).toMatch(/read as windows-1252/);
  const cyrillic = Buffer.from("a,label\n1,\xea\xee\xf4\xe5", "latin1");
  await expect(read(cyrillic)).rejects.toThrow(/line 2 is not UTF-8.*encoding/);
  expect((await read(cyrillic, { encoding: "windows-1251" })).classes).toEqual(["кофе"]);
});

test.each([
  [
    "a,b,label\n1,2,x\n\n3,,y",
    /row 4, column "b": the cell is empty.*missing/,
    { missing: 7 },
    [
      [1, 2],
      [3, 7],
    ],
  ],
  ["a,b,label\n1,NaN,x\n3,4,y", /row 2, column "b": "NaN" is not a number/, { missing: "drop" }, [[3, 4]]],
  ["a,b,label\n1,0x10,x", /"0x10" is not a number.*ignore/, { ignore: ["B"] }, [[1]]],
  ["a,label\n1,x\n2,", /row 3, column "label": the cell is empty.*"drop"/, { missing: "drop" }, [[1]]],
  ["a,label\n1,x\n2", /row 3, column "label": the row ends before it/, { missing: "drop" }, [[1]]],
  ["a;label\n1.234;x", /row 2, column "a": "1.234" may be a fraction or thousands/, { decimal: "," }, [[1234]]],
  ['a,label\n0.5,x\n"1,250",x', /row 3, column "a": "1,250" may be/, { decimal: "." }, [[0.5], [1250]]],
  ["a,b\n1,2", /option label; the header in row 1 has "a", "b"/, { label: "a" }, [[2]]],
  ["x,y,kind\n1,2,3", /option label/, { label: "kind" }, [[1, 2]]],
  [
    "1,2,x\n3,4,y",
    /no header, give the option names/,
    { names: ["a", "b", "c"] },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["a,a,label\n1,2,x", /columns 1 and 2 are both named "a"/, { names: ["a", "b", "label"], headerRow: 1 }, [[1, 2]]],
  ["a,,label\n1,2,x", /column 2 has no name/, { ignore: [""] }, [[1]]],
  ["by,me\na,label\n1,x", /row 2, column "by": "a" is not a number/, { headerRow: 2 }, [[1]]],
  ["a:label\n1:x", /option label|no column of features/, { delimiter: ":" }, [[1]]],
])("%j is ambiguous until an option resolves it", async (content, message, options, inputs) => {
  await expect(read(content)).rejects.toThrow(message);
  expect((await read(content, options)).inputs).toEqual(inputs);
});

test.each([
  ["a;label\n1,5;x\n2.5;x", {}, /row 3, column "a": "2.5" has "\." as its decimal mark, unlike row 2/],
  ["a,label\n1.5,x", { decimal: "," }, /unlike the option decimal/],
  ["a,label\n1,x\n1,x\n1,5,x", {}, /row 4 has 3 cells, but the header has 2/],
  ['a,label\n1,x\n2,"y\n3,z', {}, /row 3: a quoted cell is not closed/],
  ["a,label\n1e39,x", {}, /too large for float32/],
  ["a,label\n", {}, /a header but no data/],
  ["\n,\n", {}, /no rows|option label/],
  ["a,label\nNA,x", { missing: "drop" }, /all 1 rows were dropped/],
  ["a,label\n1,x", { label: "kind" }, /no column "kind"; the header in row 1 has "a", "label"/],
  ["a,label\n1,x", { ignore: ["id"] }, /no column "id"/],
  ["a,label\n1,x", { task: "regression", missing: 0 }, /column "label": "x" is not a number/],
  ["a,label\n1,x", { encoding: "klingon" }, /unknown encoding/],
  ["a,label\n1,x", { lable: "a" }, /did you mean "label"/],
  ["a,label\n1,x", { missing: "zero" }, /missing.* must be one of/],
])("%j with %j is refused", async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test("classes are sorted by value if all are numbers, and otherwise by code point", async () => {
  const classesOf = async (...labels: string[]) =>
    (await read(`a,label\n${labels.map((label) => `0,${label}\n`).join("")}`)).classes;
  expect(await classesOf("10", "9", "-1", "2.5")).toEqual(["-1", "2.5", "9", "10"]);
  expect(await classesOf("10", "9", "😀", "ａ", "a", "B", "__proto__")).toEqual([
    "10",
    "9",
    "B",
    "__proto__",
    "a",
    "ａ",
    "😀",
  ]);
});

test.each([
  ["Cat", "cat.", 1],
  ["1", "1.0", 1],
  ["A", "a", 0],
  ["cat", "cats", 0],
])("the labels %s and %s stay two classes, with %i warnings", async (first, second, warnings) => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  expect((await read(`a,label\n0,${first}\n0,${second}`)).classes).toEqual([first, second]);
  expect(warn).toHaveBeenCalledTimes(warnings);
});

test("regression gives float32 targets, and flags are features", async () => {
  const { inputs, targets, classes } = await loadCsv(Buffer.from("price;new\n1,5;True\n2;false"), {
    label: "price",
    task: "regression",
  });
  expect([inputs.dtype, inputs.toArray(), targets.dtype, targets.toArray(), classes]).toEqual([
    "float32",
    [[1], [0]],
    "float32",
    [1.5, 2],
    [],
  ]);
});

test("any finite values and any labels come back exactly", async () => {
  vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const label = fc.string({ unit: fc.constantFrom(...'ab,;\t"\n |'), minLength: 1 }).map((text) => `<${text}>`);
  const value = fc.float({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);
  const rows = fc.array(fc.tuple(value, value, label), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom([",", "."], [";", ","], ["\t", "."]), async (table, [delimiter, mark]) => {
      const lines = table.map(([a, b, text]) => [
        `${a}`.replace(".", mark),
        `${b}`.replace(".", mark),
        `"${text.replaceAll('"', '""')}"`,
      ]);
      const { inputs, targets, classes } = await read(
        [["a", "b", "label"], ...lines].map((cells) => cells.join(delimiter)).join("\r\n"),
      );
      expect(inputs.map((features, row) => [...features, classes[targets[row]]])).toEqual(table);
    }),
  );
});

test("rows, quotes and line breaks may straddle the chunks of a long file", async () => {
  const rows = Array.from({ length: 60_000 }, (_, row) => `${row},"é\r\n${row % 3}"\r\n`).join("");
  const { inputs, classes } = await read(`a,label\r\n${rows}`);
  expect(inputs.flat().every((value, row) => value === row)).toBe(true);
  expect([inputs.length, classes]).toEqual([60_000, ["é\n0", "é\n1", "é\n2"]]);
  await expect(read(`a,label\r\n${rows}?,x`)).rejects.toThrow('row 60002, column "a"');
});

test("a no-break space in a label is a space", async () => {
  expect((await read("a,label\n1,iced tea\n2,iced\u00a0tea\n3,milk")).classes).toEqual(["iced tea", "milk"]);
});

test("one line of another encoding is named, and does not garble the others", async () => {
  const mixed = Buffer.concat([Buffer.from("a,label\n1,thé\n2,thé\n"), Buffer.from("3,café\n", "latin1")]);
  await expect(read(mixed)).rejects.toThrow("line 4 is not UTF-8, though other lines are");
});

test("loadCsvFeatures finds the columns by name", async () => {
  const bytes = Buffer.from("note;B;a\nfirst;1,5;2\n;3;");
  expect((await loadCsvFeatures(bytes, ["a", "b"], { missing: -1 })).toArray()).toEqual([
    [2, 1.5],
    [-1, 3],
  ]);
  await expect(loadCsvFeatures(bytes, ["a", "b"])).rejects.toThrow('row 3, column "a": the cell is empty');
  await expect(loadCsvFeatures(bytes, ["a", "c"])).rejects.toThrow('no column "c"');
  await expect(loadCsvFeatures(bytes, ["a"], { missing: "drop" })).rejects.toThrow("must be one of");
  expect((await loadCsvFeatures(Buffer.from("a\n1,5\n2"), ["a"], { delimiter: ";" })).toArray()).toEqual([[1.5], [2]]);
});

test("loadDataset holds out the same share of each class on every run", async () => {
  const rows = Array.from({ length: 101 }, (_, row) => `${row},${row < 80 ? "common" : row < 100 ? "rare" : "single"}`);
  const path = join(writeFolder({ "table.csv": ["a,label", ...rows].join("\n") }), "table.csv");
  const { train, test: held, columns } = await loadDataset(path);
  expect([train.targets.bincount().toArray(), held.targets.bincount().toArray(), columns]).toEqual([
    [64, 16, 1],
    [16, 4],
    ["a"],
  ]);
  expect(new Set([...train.inputs.data(), ...held.inputs.data()]).size).toBe(101);
  expect(held.inputs.squeeze(1).ge(80).to("int64")).toEqualObjects(held.targets);
  expect((await loadDataset(path)).test).toEqualObjects(held);
  expect((await loadDataset(path, { testFraction: 0 })).test.inputs.shape).toEqual([0, 1]);
  await expect(loadDataset(path, { testFraction: 20 })).rejects.toThrow("testFraction must be at least 0 and below 1");
});
