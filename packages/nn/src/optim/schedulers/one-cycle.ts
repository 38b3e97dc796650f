import { checkChoice, checkInteger, checkPositive, checkRange, readOptions } from "@x/core/internal";
import type { Optimizer } from "../optimizer.js";
import { groupsOf, LRScheduler, perGroup, type SchedulerOptions, type SchedulerStateDict } from "./scheduler.js";

/** The options of `OneCycleLR`. It needs `totalSteps`, or `epochs` and `stepsPerEpoch`. */
export interface OneCycleLROptions extends SchedulerOptions {
  totalSteps?: number;
  epochs?: number;
  stepsPerEpoch?: number;
  /** The share of the steps in which the rate rises. Default 0.3. */
  pctStart?: number;
  /** Default `"cos"`. */
  annealStrategy?: "cos" | "linear";
  /** Moves the momentum, or Adam's first beta, against the rate. Default true. */
  cycleMomentum?: boolean;
  /** The momentum at the highest rate. Default 0.85. */
  baseMomentum?: number | readonly number[];
  /** The momentum at both ends. Default 0.95. */
  maxMomentum?: number | readonly number[];
  /** The first rate is `maxLr` divided by this. Default 25. */
  divFactor?: number;
  /** The last rate is the first divided by this. Default 1e4. */
  finalDivFactor?: number;
  /** Falls back to the first rate as fast as it rose, and only then to the last. Default false. */
  threePhase?: boolean;
}

const OP = "OneCycleLR";
const DEFAULTS = {
  totalSteps: undefined,
  epochs: undefined,
  stepsPerEpoch: undefined,
  pctStart: 0.3,
  annealStrategy: "cos",
  cycleMomentum: true,
  baseMomentum: 0.85,
  maxMomentum: 0.95,
  divFactor: 25,
  finalDivFactor: 1e4,
  threePhase: false,
  lastEpoch: -1,
} as const;

/** The value at a step of the cycle that runs from `first` through `peak` to `last`. */
type Cycle = (step: number, first: number, peak: number, last: number) => number;

function countSteps({ totalSteps, epochs, stepsPerEpoch }: OneCycleLROptions): number {
  if (totalSteps !== undefined) return checkInteger(OP, "totalSteps", totalSteps, 1);
  if (epochs === undefined) throw new TypeError(`${OP}: expected totalSteps, or epochs and stepsPerEpoch`);
  return checkInteger(OP, "epochs", epochs, 1) * checkInteger(OP, "stepsPerEpoch", stepsPerEpoch, 1);
}

function planCycle(settings: OneCycleLROptions): Cycle {
  const total = countSteps(settings);
  const top = checkRange(OP, "pctStart", settings.pctStart, 0, 1) * total - 1;
  const linear = checkChoice(OP, "annealStrategy", settings.annealStrategy, ["cos", "linear"]) === "linear";
  const corners = settings.threePhase ? [0, top, 2 * top, total - 1] : [0, top, total - 1];
  return (step, first, peak, last) => {
    if (step > total) throw new RangeError(`${OP}: the cycle has only ${total} steps`);
    const values = settings.threePhase ? [first, peak, first, last] : [first, peak, last];
    const to = corners.findIndex((corner, at) => at > 0 && (step <= corner || at === corners.length - 1));
    const length = corners[to] - corners[to - 1];
    const done = length === 0 ? 1 : (step - corners[to - 1]) / length;
    // The call of `step` after the last batch overshoots the end, which a straight line could take below 0.
    return Math.max(
      values[to - 1] + (values[to] - values[to - 1]) * (linear ? done : (1 - Math.cos(Math.PI * done)) / 2),
      0,
    );
  };
}

/** Raises the rate to `maxLr` and then lowers it far below its start (Smith and Topin, 2017). Step it after each batch. */
export class OneCycleLR extends LRScheduler {
  readonly #setMomentum: () => void;

  constructor(optimizer: Optimizer, maxLr: number | readonly number[], options: OneCycleLROptions) {
    const settings = readOptions(OP, options, DEFAULTS);
    const [groups, cycle] = [groupsOf(OP, optimizer), planCycle(settings)];
    const peaks = perGroup(OP, "maxLr", maxLr, optimizer);
    const lows = perGroup(OP, "baseMomentum", settings.baseMomentum, optimizer);
    const highs = perGroup(OP, "maxMomentum", settings.maxMomentum, optimizer);
    const divisor = checkPositive(OP, "divFactor", settings.divFactor);
    const finalDivisor = checkPositive(OP, "finalDivFactor", settings.finalDivFactor);
    if (settings.cycleMomentum && !("momentum" in optimizer.defaults || "betas" in optimizer.defaults)) {
      throw new TypeError(`${OP}: ${optimizer.constructor.name} has no momentum; pass { cycleMomentum: false }`);
    }
    if (settings.lastEpoch === -1)
      for (const [index, peak] of peaks.entries()) groups[index].initialLr = peak / divisor;
    super(optimizer, ({ epoch, baseLr, index }) => cycle(epoch, baseLr, peaks[index], baseLr / finalDivisor), settings);

    this.#setMomentum = () => {
      if (!settings.cycleMomentum) return;
      for (const [index, high] of highs.entries()) {
        const group = groups[index] as { lr: number; momentum?: number; betas?: readonly number[] };
        const momentum = cycle(this.lastEpoch, high, lows[index], high);
        if (group.betas) group.betas = group.betas.with(0, momentum);
        else group.momentum = momentum;
      }
    };
    this.#setMomentum();
  }

  override step(): void {
    super.step();
    this.#setMomentum();
  }

  override loadStateDict(state: SchedulerStateDict): void {
    super.loadStateDict(state);
    this.#setMomentum();
  }
}
