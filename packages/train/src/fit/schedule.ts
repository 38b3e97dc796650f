import { checkChoice, describe } from "@x/core/internal";
import { CosineAnnealingLR, LRScheduler, OneCycleLR, type Optimizer, ReduceLROnPlateau } from "@x/nn/optim";

/** An `LRScheduler` steps after each batch. A `ReduceLROnPlateau` steps after each epoch, by the watched score. */
export type Scheduler = LRScheduler | ReduceLROnPlateau;

/** How the learning rate changes: a name, or a function that builds a scheduler for a training of `steps` batches. */
export type Schedule = "oneCycle" | "cosine" | "constant" | ((optimizer: Optimizer, steps: number) => Scheduler);

const NAMED = {
  oneCycle(optimizer: Optimizer, steps: number): Scheduler {
    const peaks = optimizer.paramGroups.map(({ lr }) => lr as number);
    return new OneCycleLR(optimizer, peaks, { totalSteps: steps, cycleMomentum: "betas" in optimizer.defaults });
  },
  cosine: (optimizer: Optimizer, steps: number): Scheduler => new CosineAnnealingLR(optimizer, steps),
};

/** A scheduler for each optimizer, or none for a constant rate. */
export function buildSchedulers(schedule: Schedule, optimizers: readonly Optimizer[], steps: number): Scheduler[] {
  if (typeof schedule !== "function") checkChoice("fit", "schedule", schedule, ["oneCycle", "cosine", "constant"]);
  if (schedule === "constant") return [];
  return optimizers.map((optimizer) => {
    const scheduler = (typeof schedule === "function" ? schedule : NAMED[schedule])(optimizer, steps);
    if (scheduler instanceof LRScheduler || scheduler instanceof ReduceLROnPlateau) return scheduler;
    throw new TypeError(`fit: schedule must give a scheduler, got ${describe(scheduler)}`);
  });
}
