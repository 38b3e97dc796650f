import { duration, percent } from "../report/format.js";
import { TensorBoardWriter } from "../report/tensorboard.js";
import type { EpochRecord } from "./history.js";
import type { FitSettings } from "./options.js";
import { Progress } from "./progress.js";
import type { Run } from "./run.js";

/** However long a training is, about this many of its epochs get a line. */
const MAX_LINES = 30;

function describeEpoch({ epoch, loss, validation, seconds }: EpochRecord, epochs: number): string {
  const scores = Object.entries(validation).map(
    ([name, value]) => `${name} ${name === "accuracy" ? percent(value) : value.toPrecision(4)}`,
  );
  const validated = scores.length > 0 ? `; validation ${scores.join(", ")}` : "";
  return `epoch ${epoch}/${epochs}: loss ${loss.toPrecision(4)}${validated}; ${duration(seconds)}`;
}

/** Tells the terminal and TensorBoard how a training goes. */
export class Journal {
  readonly #run: Run;
  readonly #epochs: number;
  readonly #board: TensorBoardWriter | undefined;
  readonly #progress: Progress | undefined;

  constructor(run: Run, { epochs, progress = "training", tensorBoard }: FitSettings) {
    this.#run = run;
    this.#epochs = epochs;
    this.#board = tensorBoard === undefined ? undefined : new TensorBoardWriter(tensorBoard);
    this.#progress =
      progress === false ? undefined : new Progress(progress, epochs * run.batches.length, { done: run.steps });
  }

  noteStep(): void {
    const { steps, epochs, epochLoss } = this.#run;
    this.#progress?.update(steps, `epoch ${epochs.length + 1}/${this.#epochs}  loss ${epochLoss.own.toPrecision(3)}`);
  }

  noteEpoch(record: EpochRecord): void {
    const { epoch, loss, learningRate, validation } = record;
    const getsLine = epoch % Math.ceil(this.#epochs / MAX_LINES) === 0 || this.#run.outcome !== undefined;
    if (getsLine) this.#progress?.log(describeEpoch(record, this.#epochs));
    this.#board?.addScalar("training/loss", loss, epoch);
    this.#board?.addScalar("training/learning rate", learningRate, epoch);
    for (const [name, value] of Object.entries(validation)) this.#board?.addScalar(`validation/${name}`, value, epoch);
  }

  end(): void {
    this.#progress?.stop();
  }
}
