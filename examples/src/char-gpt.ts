// Trains a small GPT on the characters of a text, and lets it write with a cache of keys and values.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { arange, noGrad, randint, type Tensor, tensor } from "@x/core";
import { crossEntropy } from "@x/nn/functional";
import { lineChart, saveReport } from "@x/train/report";
import { Gpt } from "./char-gpt/model.js";
import { integer, parseOptions, real, text } from "./shared/command-line.js";
import { minimize } from "./shared/minimize.js";
import { runOptions, startRun } from "./shared/options.js";

const options = parseOptions("Trains a character-level GPT, and generates text with a key-value cache.", {
  text: text("a UTF-8 file to learn from, in place of this project's manual", undefined, "file"),
  steps: integer("training steps", 1500),
  batchSize: integer("passages in each step", 16),
  context: integer("characters that the network sees at once", 64, 2),
  headSize: integer("features of each of the four heads", 24),
  layers: integer("Transformer blocks", 3),
  generate: integer("characters to write", 400),
  temperature: real("how freely to choose each of them", 0.7),
  ...runOptions(),
});
startRun(options);
const { context } = options;

function readManual(): string {
  const folder = new URL("../../docs/", import.meta.url);
  const pages = readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .sort();
  // The padding of tables would be a large part of the text.
  return pages.map((name) => readFileSync(new URL(name, folder), "utf8").replace(/^\|.*\n/gm, "")).join("\n");
}

const characters = [
  ...(options.text ? new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(options.text)) : readManual()),
];
if (characters.length <= context)
  throw new Error(`the text has ${characters.length} characters, and needs more than ${context}`);
const alphabet = [...new Set(characters)].sort();
const idOf = new Map(alphabet.map((character, id) => [character, id]));
const ids = characters.map((character) => idOf.get(character) as number);
const asTensor = (list: number[]): Tensor => tensor(list, { dtype: "int64" });
const corpus = asTensor(ids);

const model = new Gpt(alphabet.length, context, 4 * options.headSize, options.layers);
const losses = await minimize(model, options.steps, 0.005, () => {
  const positions = randint(0, ids.length - context, [options.batchSize, 1]).add(arange(context + 1));
  const passages = corpus.indexSelect(0, positions.flatten()).view(positions.shape);
  const scores = model.forward(passages.narrow(1, 0, context));
  return crossEntropy(scores.flatten({ endDim: 1 }), passages.narrow(1, 1, context).flatten());
});

/** Continues `written`. Also gives how far the cached scores end up from those that the whole passage gives. */
function generate(written: number[], count: number): { written: number[]; difference: number } {
  const lastScores = (scores: Tensor): Tensor => scores.select(0, 0).select(0, -1);
  let cache = model.newCache();
  let difference = 0;
  for (let made = 1; made <= count; made++) {
    // Positions are absolute, so a full cache starts again from the latter half of what it held.
    if (cache.length === context) cache = model.newCache();
    const fresh = written.slice(cache.length === 0 ? -(context >> 1) : -1);
    const scores = lastScores(model.forward(asTensor(fresh).unsqueeze(0), cache));
    if (made === count) {
      const uncached = lastScores(model.forward(asTensor(written.slice(-cache.length)).unsqueeze(0)));
      difference = scores.sub(uncached).abs().max().item();
    }
    written.push(scores.div(options.temperature).softmax(0).multinomial(1).item());
  }
  return { written, difference };
}

const { written, difference } = noGrad(() => generate(ids.slice(0, 1), options.generate));
const sample = written.map((id) => alphabet[id]).join("");
writeFileSync(join(options.out, "sample.txt"), sample);
const lastLoss = losses[losses.length - 1].toFixed(3);
// Control characters of the text must not reach the terminal.
console.log(`${sample.replace(/[^\P{Cc}\n\t]/gu, "")}\n`);
console.log(`Last training loss: ${lastLoss}, where guessing gives ${Math.log(alphabet.length).toFixed(3)}`);
console.log(`Largest difference between cached and uncached scores: ${difference.toExponential(1)}`);

const report = join(options.out, "report.html");
await saveReport(report, {
  title: "Character-level GPT",
  summary: "A small Transformer learns to predict the next character. What it then wrote is in sample.txt.",
  figures: { "last training loss": lastLoss, "characters of text": ids.length },
  sections: [
    lineChart({ title: "Training loss", xLabel: "step", yLabel: "loss", series: [{ name: "loss", y: losses }] }),
  ],
});
console.log(`Report: ${report}`);
