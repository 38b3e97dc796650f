/** A thread counts as quiet after one to two of these without much allocation. */
const QUIET_MS = 2000;

/** Calls back once a thread has gone quiet, and then ever more rarely. Its timer never keeps the process alive. */
export class QuietWatch {
  readonly #onQuiet: () => number;
  #timer: NodeJS.Timeout | undefined;
  #delay = QUIET_MS;
  #wasActive = false;

  /** `onQuiet` returns the longest delay that the pauses may grow to, or 0 if it need not be called again. */
  constructor(onQuiet: () => number) {
    this.#onQuiet = onQuiet;
  }

  /** Says that the thread is not quiet. */
  noteActivity(): void {
    this.#wasActive = true;
    if (this.#timer === undefined || this.#delay > QUIET_MS) this.#wait(QUIET_MS);
  }

  #wait(delay: number): void {
    // A test's fake timers replace the global functions, and would wait for these calls to end.
    const timers = process.getBuiltinModule("node:timers");
    timers.clearTimeout(this.#timer);
    this.#delay = delay;
    this.#timer = timers.setTimeout(() => this.#check(), delay).unref();
  }

  #check(): void {
    this.#timer = undefined;
    const delay = this.#wasActive ? QUIET_MS : Math.min(2 * this.#delay, this.#onQuiet());
    this.#wasActive = false;
    if (delay > 0) this.#wait(delay);
  }
}
