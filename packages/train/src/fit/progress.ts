import { rank, worldSize } from "@x/core/distributed";
import { checkInteger, readOptions } from "@x/core/internal";
import { SingleBar } from "cli-progress";
import { duration } from "../report/format.js";

const BAR_WIDTH = 24;
/** Without a terminal, the longest silence before a line says how far the work is. */
const QUIET_MS = 10_000;

/** The options of `Progress`. */
export interface ProgressOptions {
  /** The steps that an earlier run did. Default 0. */
  done?: number;
  /** Default: the standard output. */
  stream?: NodeJS.WritableStream & { isTTY?: boolean };
}

/** A progress bar on a terminal, and plain lines anywhere else. Only rank 0 prints. */
export class Progress {
  readonly #label: string;
  readonly #total: number;
  readonly #stream: NodeJS.WritableStream;
  readonly #start = performance.now();
  #bar: SingleBar | undefined;
  #done = 0;
  /** Steps that an earlier run did, which say nothing of the speed. */
  readonly #resumed: number;
  #note = "";
  #lastLine = this.#start;

  constructor(label: string, total: number, options?: ProgressOptions) {
    const op = "Progress";
    const { done, stream = process.stdout } = readOptions(op, options, { done: 0, stream: undefined });
    checkInteger(op, "total", total, 0);
    checkInteger(op, "done", done, 0);
    this.#label = label;
    this.#total = total;
    this.#stream = stream;
    this.#done = this.#resumed = done;
    // mpirun gives each rank a terminal, wherever its own output goes.
    if (!stream.isTTY || worldSize() > 1 || process.env.TERM === "dumb") return;
    // `linewrap` cuts a long line itself. Otherwise the terminal's wrapping is switched off, and Ctrl-C leaves it so.
    this.#bar = new SingleBar({ stream, format: () => this.#status(), clearOnComplete: true, linewrap: true });
    this.#bar.start(total, done);
  }

  /** Seconds since the start. */
  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  /** Counts one more step. `note` is shown beside the bar. */
  advance(note?: string): void {
    this.update(this.#done + 1, note);
  }

  /** Sets how many steps are done. */
  update(done: number, note: string = this.#note): void {
    this.#done = done;
    this.#note = note;
    if (this.#bar) this.#bar.update(done);
    else if (performance.now() - this.#lastLine > QUIET_MS) this.log(this.#status());
  }

  /** Prints a line that stays. */
  log(line: string): void {
    this.#bar?.stop();
    if (rank() === 0) this.#stream.write(`${line}\n`);
    this.#bar?.start(this.#total, this.#done);
    this.#lastLine = performance.now();
  }

  /** Removes the bar. */
  stop(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  #status(): string {
    const fraction = this.#total > 0 ? Math.min(1, this.#done / this.#total) : 1;
    const bar = this.#bar && "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const secondsLeft = (this.seconds * (this.#total - this.#done)) / (this.#done - this.#resumed);
    const left = Number.isFinite(secondsLeft) && secondsLeft > 0 && `${duration(secondsLeft)} left`;
    return [this.#label, bar, `${Math.floor(100 * fraction)}%`, left, this.#note].filter(Boolean).join("  ");
  }
}
