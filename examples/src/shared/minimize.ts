import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Tensor } from "@x/core";
import { clipGradNorm_, type Module } from "@x/nn";
import { AdamW, OneCycleLR } from "@x/nn/optim";
import { Progress } from "@x/train";

/** Trains on a loss that draws its own batch, with clipped gradients and a one-cycle schedule. Returns each loss. */
export async function minimize(
  model: Module,
  steps: number,
  learningRate: number,
  nextLoss: () => Tensor,
): Promise<number[]> {
  const parameters = model.parameters();
  const optimizer = new AdamW(parameters);
  const schedule = new OneCycleLR(optimizer, learningRate, { totalSteps: steps });
  const progress = new Progress("training", steps);
  const losses: number[] = [];
  while (losses.length < steps) {
    const loss = nextLoss();
    optimizer.zeroGrad();
    loss.backward();
    clipGradNorm_(parameters, 1);
    optimizer.step();
    schedule.step();
    losses.push(loss.item());
    progress.advance(`loss ${loss.item().toPrecision(3)}`);
    await yieldToEvents();
  }
  progress.stop();
  return losses;
}
