import { rank, worldSize } from "@x/core/distributed";
import { checkInteger, readOptions } from "@x/core/internal";
import { duration } from "../report/format.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
/** Goes to the start of the line, and erases it. */
const CLEAR_LINE = "\r\u001b[K";
/** Without a terminal, the longest silence before a line says how far the work is. */
const QUIET_MS = 10_000;

/** The options of `Progress`. */
export interface ProgressOptions {
  /** The steps that an earlier run did. Default 0. */
  done?: number;
  /** Default: the standard output. */
  stream?: NodeJS.WritableStream & { isTTY?: boolean; columns?: number };
}

/** A progress bar on a terminal, and plain lines anywhere else. Only rank 0 prints. */
export class Progress {
  readonly #label: string;
  readonly #total: number;
  readonly #stream: NonNullable<ProgressOptions["stream"]>;
  readonly #start = performance.now();
  #hasBar: boolean;
  #done = 0;
  /** Steps that an earlier run did, which say nothing of the speed. */
  readonly #resumed: number;
  #note = "";
  #lastWrite = this.#start;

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
    this.#hasBar = stream.isTTY === true && worldSize() === 1 && process.env.TERM !== "dumb";
    if (this.#hasBar) this.#write("");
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
    if (performance.now() - this.#lastWrite <= (this.#hasBar ? REDRAW_MS : QUIET_MS)) return;
    this.#write(this.#hasBar ? "" : `${this.#status()}\n`);
  }

  /** Prints a line that stays. */
  log(line: string): void {
    this.#write(`${line}\n`);
  }

  /** Removes the bar. */
  stop(): void {
    if (this.#hasBar) this.#stream.write(CLEAR_LINE);
    this.#hasBar = false;
  }

  /** Prints whole lines, and the bar below them. A bar that wrapped could not be erased. */
  #write(lines: string): void {
    const room = (this.#stream.columns || Infinity) - 1;
    if (rank() === 0) this.#stream.write(this.#hasBar ? CLEAR_LINE + lines + this.#status().slice(0, room) : lines);
    this.#lastWrite = performance.now();
  }

  #status(): string {
    const fraction = this.#total > 0 ? Math.min(1, this.#done / this.#total) : 1;
    const bar = this.#hasBar && "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const secondsLeft = (this.seconds * (this.#total - this.#done)) / (this.#done - this.#resumed);
    const left = Number.isFinite(secondsLeft) && secondsLeft > 0 && `${duration(secondsLeft)} left`;
    return [this.#label, bar, `${Math.floor(100 * fraction)}%`, left, this.#note].filter(Boolean).join("  ");
  }
}
