import { readFileSync } from "node:fs";
import { loadCsv, loadTable, readLabels, TableEncoder } from "@x/core/data";
import { fixturePath } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const csv = (...lines: string[]) => Buffer.from(lines.join("\n"));
const column = (cells: unknown[]) => cells.map((value) => ({ value }));

/** What an encoder made of some cells, by feature, with its scaling undone and without the zeros. */
function decoded(encoder: TableEncoder, table, options?) {
  const { scale = { mean: 0, deviation: 1 } } = encoder.columns[0];
  const entry = (value: number, at: number) => [
    encoder.features[at].name,
    at === 0 ? value * scale.deviation + scale.mean : value,
  ];
  return encoder
    .encode(table, options)
    .toArray()
    .map((row) => Object.fromEntries(row.map(entry).filter(([, value]) => value !== 0)));
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));

test("an untidy table is described column by column", async () => {
  const table = await loadTable(fixturePath("tables", "orders.csv"));
  expect(Object.fromEntries(TableEncoder.fit(table, { ignore: ["Returned"] }).report())).toEqual({
    "Unnamed: 0": "left out: an id",
    order: "left out: an id",
    price: "number; cells without a value are filled in and marked",
    discount: "number",
    town: "category, of 4",
    store_id: "category, of 3",
    gift: "yes or no",
    sold: "date, day first",
    note: "left out: free text",
    currency: "left out: the same in every row",
    returned: "left out: ignored",
  });
});

test("version 1 of a saved encoder still encodes as a new one does", async () => {
  const table = await loadTable(fixturePath("tables", "orders.csv"));
  const saved = JSON.parse(readFileSync(fixturePath("tables", "encoder-v1.json"), "utf8"));
  const fitted = TableEncoder.fit(table, { ignore: ["returned"] });
  for (const description of [saved, JSON.parse(JSON.stringify(fitted))]) {
    expect(TableEncoder.fromJSON(description).encode(table)).toEqualObjects(fitted.encode(table));
  }
  expect(() => TableEncoder.fromJSON({ ...saved, version: 2 })).toThrow("format version 2");
  expect(() => TableEncoder.fromJSON({ ...saved, columns: [{ name: "a", kind: "number" }] })).toThrow("damaged");
});

test.each([
  [
    ["value", '"$1,200.50"', "-$3", "($4.25)", '"$1,234"', "12 %"],
    [1200.5, -3, -4.25, 1234, 12],
  ],
  [
    ["value;other", "1.200,50 €;a", "€ 3;b", "12,5%;a"],
    [1200.5, 3, 12.5],
  ],
])("amounts keep their values (%#)", async (lines, values) => {
  const table = await loadTable(csv(...lines));
  expect(decoded(TableEncoder.fit(table), table).map(({ value }) => value)).toEqual(near(values));
});

test("a missing number is the training rows' median and is marked, and a stray word is an error", () => {
  const encoder = TableEncoder.fit(column([1, "2", "NA", 9, null]));
  expect(decoded(encoder, column(["", 4]))).toEqual([
    { value: expect.closeTo(2), "value is missing": 1 },
    { value: 4 },
  ]);
  expect(() => encoder.encode(column([1, "four"]))).toThrow('data row 2, column "value": "four" is not a number');
  expect(() => encoder.encode([{ other: 1 }])).toThrow('there is no column "value"');
});

test("categories match in any letter case, and an unseen one has a feature of its own", () => {
  const encoder = TableEncoder.fit(column(["Red", "red ", "blue", "", "__proto__"]));
  const features = decoded(encoder, column(["RED", "green", null, "__proto__"])).flatMap(Object.keys);
  expect(features).toEqual(["value = red", "value is another", "value is missing", "value = __proto__"]);
});

describe("dates", () => {
  const written = (date: Date, option: object, locale = "en-US") =>
    date.toLocaleDateString(locale, { timeZone: "UTC", ...option });
  const STYLES = [
    (date: Date) => date.toISOString().slice(0, 10),
    (date: Date) => written(date, {}),
    (date: Date) => written(date, {}, "de-DE"),
    (date: Date) => written(date, {}, "en-GB"),
    (date: Date) => written(date, { dateStyle: "full" }),
    (date: Date) => written(date, { dateStyle: "medium" }, "en-GB"),
  ];

  test("every usual way of writing one gives the same features", () => {
    const days = fc.array(fc.integer({ min: 0, max: 25_000 }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(days, fc.constantFrom(...STYLES), (offsets, style) => {
        const dates = [
          new Date("2031-12-25"),
          new Date("1999-01-02"),
          ...offsets.map((offset) => new Date(offset * 86_400_000)),
        ];
        const [plain, styled] = [dates, dates.map(style)].map(column);
        expect(TableEncoder.fit(styled).encode(styled)).toEqualObjects(TableEncoder.fit(plain).encode(plain));
      }),
    );
  });

  test("one gives its month, its weekday and its time of day", () => {
    const rows = column(["2024-02-29 6:00 PM", "2024-03-04T06:00:00Z"]);
    expect(decoded(TableEncoder.fit(rows), rows)).toMatchObject([
      { "value: Feb": 1, "value: Thu": 1, "value: time of day": 1 },
      { "value: Mar": 1, "value: Mon": 1, "value: time of day": -1 },
    ]);
  });

  test("an order that the column leaves open is asked for, and then remembered", () => {
    const rows = column(["01/02/2024", "03/04/2024"]);
    expect(() => TableEncoder.fit(rows)).toThrow('"01/02/2024" could be day-first or month-first');
    expect(() => TableEncoder.fit(column(["13/02/2024", "02/13/2024"]))).toThrow("use one order");
    expect(decoded(TableEncoder.fit(rows, { dateOrder: "monthFirst" }), rows)[0]).toHaveProperty(["value: Jan"]);
    expect(() => TableEncoder.fit(column(["2024-01-02", "2024-03-04"])).encode(rows)).toThrow("could be day-first");
  });
});

describe("loadCsv", () => {
  test.each([0, "drop"])("never takes a column of text for missing, with missing: %s", async (missing) => {
    const table = csv("size,colour,label", "1,red,a", "1,blue,b", "2,7,a");
    await expect(loadCsv(table, { missing })).rejects.toThrow('column "colour" holds text, such as "red"');
  });

  test("knows the spellings of a missing label, and no others", async () => {
    const table = csv("mass,label", "1,Na", "2,none", "3,NA", "4,?", "5,-");
    expect((await loadCsv(table, { missing: "drop" })).classes).toEqual(["-", "Na", "none"]);
    await expect(loadCsv(table)).rejects.toThrow(
      'row 4, column "label": "NA" is not a class, but stands for a missing value',
    );
  });

  test.each([
    [["  width   height  label", "   1.5       2   cup", '  10.0     0.5   "soup plate"']],
    [["width height\tlabel", "1.5   2\tcup", '10.0  0.5\t"soup plate"']],
    [["Unnamed: 0,width,height,label", "0,1.5,2,cup", "1,10,0.5,soup plate"]],
  ])("reads columns aligned with spaces, and leaves out pandas' row names (%#)", async (lines) => {
    const { inputs, columns, classes } = await loadCsv(csv(...lines));
    expect([inputs.toArray(), columns, classes]).toEqual([
      [
        [1.5, 2],
        [10, 0.5],
      ],
      ["width", "height"],
      ["cup", "soup plate"],
    ]);
  });
});

describe("readLabels", () => {
  const read = async (cells: string[], options?) =>
    readLabels(
      await loadTable(Buffer.from(`a,target\n${cells.map((cell, row) => `${row},${cell}`).join("\n")}`)),
      options,
    );

  test.each([
    [
      ["Yes", "no", "yes", "NA", "yes", "N"],
      ["no", "yes"],
      [1, 0, 1, 1, 0],
    ],
    [
      ["a", "A", "Cat", "cat"],
      ["A", "Cat", "a"],
      [2, 0, 1, 1],
    ],
    [
      ["10", "2", "2.0", "-"],
      ["2", "10"],
      [1, 0, 0],
    ],
    [["$1.50", "$2", "", "$3"], [], [1.5, 2, 3]],
  ])("reads %j", async (cells, classes, targets) => {
    const labelled = await read(cells);
    expect([labelled.classes, labelled.targets.toArray(), labelled.rows.length]).toEqual([
      classes,
      targets,
      targets.length,
    ]);
  });

  test("never takes a word for a number", async () => {
    await expect(read(["1", "2", "many"], { task: "regression" })).rejects.toThrow(
      '"many" in the column "target" is not a number',
    );
  });
});

test("other rows show how cells are written, and teach nothing else", () => {
  const rows = [
    { day: "01/02/2024", size: "1" },
    { day: "03/04/2024", size: "3" },
  ];
  const otherRows = [{ day: "13/04/2024", size: "lost" }, { size: "900" }];
  expect(TableEncoder.fit(rows, { otherRows }).columns).toMatchObject([
    { order: "dayFirst" },
    { scale: { mean: 2 }, notes: ["lost"] },
  ]);
});

test.each([
  ["Total,3,", ["a", "b"]],
  ["```", ["a", "b"]],
  ["Total,3,oil", ["a", "b", "Total"]],
])("a table that ends with %s has the rows %j", async (last, names) => {
  const { rows } = await loadTable(Buffer.from(`name,size,kind\na,1,x\nb,2,y\n${last}\n`));
  expect(rows.map(({ name }) => name)).toEqual(names);
});

test("full-width digits are digits", () => {
  const encoder = TableEncoder.fit([{ size: "1" }, { size: "3" }]);
  expect(encoder.encode([{ size: "－２．５" }]).item()).toBe(-4.5);
});
