import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tensor, zeros } from "@x/core";
import { temporaryFolder } from "@x/test-support";
import { confusionMatrix, lineChart, pictures, saveReport, table } from "@x/train/report";
import fc from "fast-check";
import { PNG } from "pngjs";
import { expect, test } from "vitest";

async function pageWith(text: string): Promise<string> {
  const path = join(temporaryFolder(), "new", "report.html");
  const heading = { title: text, caption: text };
  await saveReport(path, {
    title: text,
    summary: text,
    figures: { [text]: text },
    sections: [
      lineChart({ ...heading, xLabel: text, yLabel: text, series: [{ name: text, y: [1, 2] }] }),
      pictures({ ...heading, images: zeros([1, 2, 2]), labels: [text] }),
      confusionMatrix({ ...heading, matrix: [[1]], classes: [text] }),
      table({ ...heading, columns: [text], rows: [[text]] }),
    ],
  });
  return readFileSync(path, "utf8");
}

const tagsOf = (page: string) => page.match(/<[^\s>]*/g);

function pixelsOf(section): number[][] {
  const { data } = PNG.sync.read(Buffer.from(/base64,([^"]+)/.exec(section.body().source)[1], "base64"));
  return Array.from({ length: data.length / 4 }, (_, pixel) => [...data.subarray(4 * pixel, 4 * pixel + 3)]);
}

test("a user's text never becomes markup", async () => {
  const plain = tagsOf(await pageWith("plain"));
  const piece = fc.constantFrom("<script>", "</svg>", "</title>", "<!--", '"', "'", "&lt;", "{a|b}", "]]>", "$&", "x");
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 5 }), async (pieces) => {
      expect(tagsOf(await pageWith(pieces.join("")))).toEqual(plain);
    }),
    { numRuns: 25 },
  );
  expect(await pageWith("a<b & c")).toContain("<h1>a&#60;b &#38; c</h1>");
});

test("a page has no script and loads nothing", async () => {
  const page = await pageWith("plain");
  expect(page).not.toMatch(/<script|<link|\b(src|href)="(?!data:)/);
  expect(page).toContain("default-src 'none'");
});

test("a chart leaves out what its axes cannot show", async () => {
  const chart = { title: "", xLabel: "", yLabel: "", logY: true };
  const { source } = await lineChart({ ...chart, series: [{ name: "", y: [1, Number.NaN, 0, Infinity, 9] }] }).body();
  expect(source).not.toMatch(/NaN|Infinity/);
  expect(source.match(/ecmeta_data_index="\d"/g)).toEqual(['ecmeta_data_index="0"', 'ecmeta_data_index="4"']);
  expect(() => lineChart({ ...chart, series: [{ name: "a", x: [1], y: [1, 2] }] })).toThrow("1 x values and 2 y");
});

test("weights go from red through white to blue, and photos keep their channels", () => {
  expect(pixelsOf(pictures({ title: "", images: tensor([[[-2, 0, 2]]]) }))).toEqual([
    [190, 50, 20],
    [255, 255, 255],
    [0, 84, 150],
  ]);
  const photo = tensor([9, 0, 0, 0, 0, 9], { shape: [1, 3, 1, 2], dtype: "uint8" });
  expect(pixelsOf(pictures({ title: "", kind: "photos", images: photo }))).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
  expect(() => pictures({ title: "", images: zeros([4, 784]) })).toThrow("got [4, 784]");
});

test("a confusion matrix has a row for each true class, and becomes a picture when it is large", () => {
  const matrix = tensor([5, 1, 0, 7], { shape: [2, 2], dtype: "int64" });
  const { source } = confusionMatrix({ matrix, classes: ["cat", "dog"] }).body();
  expect(source.replace(/(<[^>]*>|\s)+/g, " ").trim()).toBe("cat dog cat 5 1 dog 0 7");
  expect(pixelsOf(confusionMatrix({ matrix: zeros([50, 50]), classes: Array(50).fill("") }))).toHaveLength(2500);
  expect(() => confusionMatrix({ matrix, classes: ["cat"] })).toThrow("1 × 1 counts");
});

test("mistakes are marked, with their true labels", () => {
  const { source } = pictures({
    title: "",
    images: zeros([2, 1, 1]),
    labels: ["cat", "cat"],
    trueLabels: ["cat", "<dog>"],
  }).body();
  expect(source.match(/<figure class="\w*"/g)).toEqual(['<figure class=""', '<figure class="mistake"']);
  expect(source.match(/<figcaption>.*?<\/figcaption>/g)).toEqual([
    "<figcaption>cat</figcaption>",
    "<figcaption>cat ✗<br><b>is &#60;dog&#62;</b></figcaption>",
  ]);
  expect(
    table({ title: "", columns: ["a"], rows: [[1], [2]], mistakes: [true, false] })
      .body()
      .source.match(/<tr class="\w*"/g),
  ).toEqual(['<tr class="mistake"', '<tr class=""']);
});
