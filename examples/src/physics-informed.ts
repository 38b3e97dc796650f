// Solves the equation of a damped spring, u'' + 2δu' + ω²u = 0 with u(0) = 1 and u'(0) = 0, without any data.
// The loss is the equation itself, so training differentiates the network's own second derivative.

import { join } from "node:path";
import { grad, linspace, noGrad, rand, type Tensor } from "@x/core";
import { Linear, Sequential, Tanh } from "@x/nn";
import { Adam, OneCycleLR } from "@x/nn/optim";
import { Progress } from "@x/train";
import { lineChart, saveReport } from "@x/train/report";
import { integer, parseOptions } from "./shared/command-line.js";
import { runOptions, startRun } from "./shared/options.js";

const DAMPING = 1;
const FREQUENCY = 10;
const HIDDEN = 32;

const options = parseOptions("Solves a differential equation with a physics-informed network.", {
  steps: integer("training steps", 2000),
  points: integer("random times at which each step checks the equation", 64),
  ...runOptions(),
});
startRun(options);

const network = new Sequential(
  new Linear(1, HIDDEN),
  new Tanh(),
  new Linear(HIDDEN, HIDDEN),
  new Tanh(),
  new Linear(HIDDEN, 1),
);

/** The position at times in [0, 1]. This form meets both initial conditions, whatever the network gives. */
function position(time: Tensor): Tensor {
  const start = time
    .mul(FREQUENCY / 2)
    .tanh()
    .square();
  return network.forward(time.sub(0.5).mul(8)).mul(start).add(1);
}

/** Each value depends on its own time alone, so the gradient of their sum holds all the derivatives. */
function derivative(values: Tensor, time: Tensor): Tensor {
  return grad(values.sum(), [time], { createGraph: true })[0] as Tensor;
}

function exactPosition(time: Tensor): Tensor {
  const frequency = Math.sqrt(FREQUENCY ** 2 - DAMPING ** 2);
  const phase = time.mul(frequency);
  return phase
    .cos()
    .add(phase.sin(), { alpha: DAMPING / frequency })
    .mul(time.mul(-DAMPING).exp());
}

const optimizer = new Adam(network.parameters());
const schedule = new OneCycleLR(optimizer, 0.01, { totalSteps: options.steps });
const progress = new Progress("Training", options.steps);
const losses: number[] = [];
for (let step = 0; step < options.steps; step++) {
  const time = rand([options.points, 1], { requiresGrad: true });
  const u = position(time);
  const velocity = derivative(u, time);
  const acceleration = derivative(velocity, time);
  const residual = acceleration
    .add(velocity, { alpha: 2 * DAMPING })
    .div(FREQUENCY ** 2)
    .add(u);
  const loss = residual.square().mean();
  optimizer.zeroGrad();
  loss.backward();
  optimizer.step();
  schedule.step();
  losses.push(loss.item());
  progress.advance();
}
progress.stop();

const times = linspace(0, 1, 200).unsqueeze(1);
const learned = noGrad(() => position(times));
const exact = exactPosition(times);
const largestError = learned.sub(exact).abs().max().item().toPrecision(2);
console.log(`Largest error against the exact solution: ${largestError}`);

const listOf = (values: Tensor): number[] => values.flatten().toArray() as number[];
const reportPath = join(options.out, "report.html");
await saveReport(reportPath, {
  title: "A damped spring, solved by a network",
  summary: `Trained for ${options.steps} steps on the differential equation alone.`,
  figures: { "largest error": largestError },
  sections: [
    lineChart({
      title: "The solution",
      xLabel: "time",
      yLabel: "position",
      series: [
        { name: "learned", x: listOf(times), y: listOf(learned) },
        { name: "exact", x: listOf(times), y: listOf(exact), style: "dashed" },
      ],
    }),
    lineChart({
      title: "How far the equation is from holding",
      xLabel: "step",
      yLabel: "mean squared residual",
      logY: true,
      series: [{ name: "loss", y: losses }],
    }),
  ],
});
console.log(`Report: ${reportPath}`);
