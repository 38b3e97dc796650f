const PLACES_SHOWN = 5;

/** Collects what a model needs and this package lacks, for one error that lists it all. */
export class Refusals {
  readonly #places = new Map<string, string[]>();

  /** Notes that `what` is not supported, and `where` the model has it. */
  add(what: string, where: string): void {
    const places = this.#places.get(what) ?? [];
    places.push(where);
    this.#places.set(what, places);
  }

  /** Throws if anything was noted. */
  throwIfAny(): void {
    if (this.#places.size === 0) return;
    const lines = Array.from(this.#places, ([what, places]) => {
      const rest = places.length > PLACES_SHOWN ? ` and ${places.length - PLACES_SHOWN} more` : "";
      return `\n  - ${what}, in the ${places.slice(0, PLACES_SHOWN).join(", the ")}${rest}`;
    });
    throw new Error(`the model uses what is not supported:${lines.join("")}`);
  }
}
