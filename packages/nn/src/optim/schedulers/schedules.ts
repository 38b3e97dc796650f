import {
  checkFinite,
  checkInteger,
  checkIntegers,
  checkPositive,
  checkRange,
  describe,
  readOptions,
} from "@x/core/internal";
import type { Optimizer } from "../optimizer.js";
import { groupsOf, LRScheduler, type ScheduleInput, type SchedulerOptions } from "./scheduler.js";

/** The schedule base · factor(epoch). It scales the present rate, which keeps what other schedulers did to it. */
function scaledBy(factor: (epoch: number) => number): (input: ScheduleInput) => number {
  return ({ epoch, lr, baseLr }) => {
    const previous = epoch === 0 ? 1 : factor(epoch - 1);
    return previous === 0 ? baseLr * factor(epoch) : lr * (factor(epoch) / previous);
  };
}

/** The options of `StepLR` and `MultiStepLR`. */
export interface StepLROptions extends SchedulerOptions {
  /** The factor of each decay. Default 0.1. */
  gamma?: number;
}

/** Multiplies the rate by `gamma` every `stepSize` epochs. */
export class StepLR extends LRScheduler {
  constructor(optimizer: Optimizer, stepSize: number, options?: StepLROptions) {
    const { gamma, lastEpoch } = readOptions("StepLR", options, { gamma: 0.1, lastEpoch: -1 });
    checkInteger("StepLR", "stepSize", stepSize, 1);
    checkRange("StepLR", "gamma", gamma, 0);
    super(optimizer, ({ epoch, lr }) => (epoch > 0 && epoch % stepSize === 0 ? lr * gamma : lr), { lastEpoch });
  }
}

/** Multiplies the rate by `gamma` at each of the epochs in `milestones`. */
export class MultiStepLR extends LRScheduler {
  constructor(optimizer: Optimizer, milestones: readonly number[], options?: StepLROptions) {
    const { gamma, lastEpoch } = readOptions("MultiStepLR", options, { gamma: 0.1, lastEpoch: -1 });
    const epochs = checkIntegers("MultiStepLR", "milestones", milestones, 0);
    checkRange("MultiStepLR", "gamma", gamma, 0);
    super(optimizer, ({ epoch, lr }) => lr * gamma ** epochs.filter((at) => at === epoch).length, { lastEpoch });
  }
}

/** Multiplies the rate by `gamma` every epoch. */
export class ExponentialLR extends LRScheduler {
  constructor(optimizer: Optimizer, gamma: number, options?: SchedulerOptions) {
    const { lastEpoch } = readOptions("ExponentialLR", options, { lastEpoch: -1 });
    checkRange("ExponentialLR", "gamma", gamma, 0);
    super(optimizer, ({ epoch, lr }) => (epoch > 0 ? lr * gamma : lr), { lastEpoch });
  }
}

/** The options of `LinearLR`. */
export interface LinearLROptions extends SchedulerOptions {
  /** Default 1/3. */
  startFactor?: number;
  /** Default 1. */
  endFactor?: number;
  /** The epochs from the one to the other. Default 5. */
  totalIters?: number;
}

/** Scales the rate by a factor that moves in a straight line and then stays, as for a warm-up. */
export class LinearLR extends LRScheduler {
  constructor(optimizer: Optimizer, options?: LinearLROptions) {
    const op = "LinearLR";
    const settings = readOptions(op, options, { startFactor: 1 / 3, endFactor: 1, totalIters: 5, lastEpoch: -1 });
    const start = checkRange(op, "startFactor", checkPositive(op, "startFactor", settings.startFactor), 0, 1);
    const end = checkRange(op, "endFactor", settings.endFactor, 0, 1);
    const length = checkInteger(op, "totalIters", settings.totalIters, 1);
    const factor = (epoch: number): number => (epoch < 0 ? 1 : (start * (length - epoch) + end * epoch) / length);
    super(optimizer, ({ epoch, lr }) => (epoch > length ? lr : (lr * factor(epoch)) / factor(epoch - 1)), settings);
  }
}

/** Sets the rate to its first value times a function of the epoch: one function, or one for each group. */
export class LambdaLR extends LRScheduler {
  constructor(
    optimizer: Optimizer,
    lrLambda: ((epoch: number) => number) | readonly ((epoch: number) => number)[],
    options?: SchedulerOptions,
  ) {
    const groups = groupsOf("LambdaLR", optimizer);
    const factors = Array.isArray(lrLambda) ? lrLambda : groups.map(() => lrLambda);
    if (factors.length !== groups.length || factors.some((factor) => typeof factor !== "function")) {
      throw new TypeError(
        `LambdaLR: expected a function, or one for each of ${groups.length} groups, got ${describe(lrLambda)}`,
      );
    }
    super(
      optimizer,
      ({ epoch, baseLr, index }) => baseLr * factors[index](epoch),
      readOptions("LambdaLR", options, { lastEpoch: -1 }),
    );
  }
}

/** The options of `CosineAnnealingLR`. */
export interface CosineAnnealingLROptions extends SchedulerOptions {
  /** The lowest rate. Default 0. */
  etaMin?: number;
}

/** Lowers the rate to `etaMin` along half a cosine of `tMax` epochs. After that it rises again. */
export class CosineAnnealingLR extends LRScheduler {
  constructor(optimizer: Optimizer, tMax: number, options?: CosineAnnealingLROptions) {
    const op = "CosineAnnealingLR";
    const { etaMin, lastEpoch } = readOptions(op, options, { etaMin: 0, lastEpoch: -1 });
    checkInteger(op, "tMax", tMax, 1);
    checkRange(op, "etaMin", etaMin, 0);
    const height = (epoch: number): number => (1 + Math.cos((Math.PI * epoch) / tMax)) / 2;
    super(
      optimizer,
      ({ epoch, lr, baseLr }) => {
        if (epoch === 0) return lr;
        if (epoch === lastEpoch + 1) return etaMin + (baseLr - etaMin) * height(epoch);
        // Scaling the present rate keeps what other schedulers did to it, but cannot leave the bottom of the curve.
        if ((epoch - 1) % (2 * tMax) === tMax) return lr + (baseLr - etaMin) * height(epoch);
        return etaMin + ((lr - etaMin) * height(epoch)) / height(epoch - 1);
      },
      { lastEpoch },
    );
  }
}

/** The options of `ConstantLR`. */
export interface ConstantLROptions extends SchedulerOptions {
  /** From 0 to 1. Default 1/3. */
  factor?: number;
  /** The epochs for which it applies. Default 5. */
  totalIters?: number;
}

/** Scales the rate by `factor` for the first `totalIters` epochs. */
export class ConstantLR extends LRScheduler {
  constructor(optimizer: Optimizer, options?: ConstantLROptions) {
    const op = "ConstantLR";
    const settings = readOptions(op, options, { factor: 1 / 3, totalIters: 5, lastEpoch: -1 });
    const factor = checkRange(op, "factor", settings.factor, 0, 1);
    const length = checkInteger(op, "totalIters", settings.totalIters, 0);
    super(
      optimizer,
      scaledBy((epoch) => (epoch < length ? factor : 1)),
      settings,
    );
  }
}

/** The options of `PolynomialLR`. */
export interface PolynomialLROptions extends SchedulerOptions {
  /** The epochs until the rate is 0. Default 5. */
  totalIters?: number;
  /** Default 1, a straight line. */
  power?: number;
}

/** Scales the rate by (1 − epoch / totalIters)^power, and keeps it at 0 from there on. */
export class PolynomialLR extends LRScheduler {
  constructor(optimizer: Optimizer, options?: PolynomialLROptions) {
    const op = "PolynomialLR";
    const settings = readOptions(op, options, { totalIters: 5, power: 1, lastEpoch: -1 });
    const length = checkInteger(op, "totalIters", settings.totalIters, 1);
    const power = checkFinite(op, "power", settings.power, 0);
    super(
      optimizer,
      scaledBy((epoch) => (1 - Math.min(epoch / length, 1)) ** power),
      settings,
    );
  }
}

/** The options of `CosineAnnealingWarmRestarts`. */
export interface CosineAnnealingWarmRestartsOptions extends CosineAnnealingLROptions {
  /** How many times longer each cycle is than the one before, a whole number. Default 1. */
  tMult?: number;
}

/** Lowers the rate to `etaMin` along half a cosine, and then restarts. The first cycle has `t0` epochs (arXiv:1608.03983). */
export class CosineAnnealingWarmRestarts extends LRScheduler {
  constructor(optimizer: Optimizer, t0: number, options?: CosineAnnealingWarmRestartsOptions) {
    const op = "CosineAnnealingWarmRestarts";
    const { tMult, etaMin, lastEpoch } = readOptions(op, options, { tMult: 1, etaMin: 0, lastEpoch: -1 });
    checkInteger(op, "t0", t0, 1);
    checkInteger(op, "tMult", tMult, 1);
    checkRange(op, "etaMin", etaMin, 0);
    const height = (epoch: number): number => {
      let position = tMult === 1 ? epoch % t0 : epoch;
      let length = t0;
      for (; position >= length; length *= tMult) position -= length;
      return (1 + Math.cos((Math.PI * position) / length)) / 2;
    };
    super(optimizer, ({ epoch, baseLr }) => etaMin + (baseLr - etaMin) * height(epoch), { lastEpoch });
  }
}
