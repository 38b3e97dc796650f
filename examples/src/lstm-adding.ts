// An LSTM on sequences of unequal length. Each step has a number and a mark, and the answer is the sum of the two marked
// numbers, so the network has to carry one of them past all that follows.

import { join } from "node:path";
import {
  noGrad,
  type PackedSequence,
  packPaddedSequence,
  padSequence,
  rand,
  randint,
  stack,
  type Tensor,
  zeros,
} from "@x/core";
import { Linear, LSTM, Module } from "@x/nn";
import { mseLoss } from "@x/nn/functional";
import { lineChart, saveReport } from "@x/train/report";
import { integer, parseOptions } from "./shared/command-line.js";
import { minimize } from "./shared/minimize.js";
import { runOptions, startRun } from "./shared/options.js";

const HIDDEN = 48;

const options = parseOptions("Trains an LSTM to add two marked numbers in sequences of unequal length.", {
  steps: integer("training steps", 1000),
  batchSize: integer("sequences in each step", 32),
  longest: integer("steps in the longest sequence", 30, 2),
  testSize: integer("sequences in the test", 500),
  ...runOptions(),
});
startRun(options);

/** A sequence of the shape [length, 2], and its answer. */
function drawProblem(length: number): { steps: Tensor; answer: Tensor } {
  const numbers = rand([length]);
  const marks = zeros([length]).scatter(0, rand([length]).topk(2).indices, 1);
  return { steps: stack([numbers, marks], 1), answer: numbers.mul(marks).sum() };
}

function drawBatch(size: number): { sequences: PackedSequence; answers: Tensor } {
  const lengths = randint(2, options.longest + 1, [size]).toArray() as number[];
  const problems = lengths.map(drawProblem);
  const padded = padSequence(problems.map(({ steps }) => steps));
  return {
    sequences: packPaddedSequence(padded, lengths, { enforceSorted: false }),
    answers: stack(problems.map(({ answer }) => answer)),
  };
}

class Adder extends Module {
  lstm = new LSTM(2, HIDDEN);
  head = new Linear(HIDDEN, 1);

  forward(sequences: PackedSequence): Tensor {
    // Since the batch is packed, this is each sequence's state after its own last step.
    const [, [hidden]] = this.lstm.forward(sequences);
    return this.head.forward(hidden).flatten();
  }
}

const model = new Adder();

function errorOn(size: number): Tensor {
  const { sequences, answers } = drawBatch(size);
  return mseLoss(model.forward(sequences), answers);
}

const losses = await minimize(model, options.steps, 0.02, () => errorOn(options.batchSize));
const error = noGrad(() => errorOn(options.testSize))
  .item()
  .toPrecision(2);
console.log(`Mean squared error on new sequences: ${error}, where always answering 1 gives 0.17`);

const report = join(options.out, "report.html");
await saveReport(report, {
  title: "Adding with an LSTM",
  summary: "An LSTM reads packed sequences of unequal length, and gives the sum of the two marked numbers in each.",
  figures: { "mean squared error": error },
  sections: [
    lineChart({ title: "Training loss", xLabel: "step", yLabel: "loss", series: [{ name: "loss", y: losses }] }),
  ],
});
console.log(`Report: ${report}`);
