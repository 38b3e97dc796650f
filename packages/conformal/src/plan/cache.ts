import type { Tensor } from "@x/core";
import { isUnchanged, outsideTrace, type Stamp, stamp } from "@x/core/internal";
import { buildMatrix } from "../collapse/build.js";
import { type Forms, normCoefficient, type WideNumber } from "../collapse/evaluate.js";
import type { ScaledMatrix } from "../collapse/matrices.js";
import type { Recipe } from "../collapse/recipe.js";
import type { Source } from "../collapse/source.js";
import { buildCost } from "./costs.js";
import { type Choice, DIRECT, Planner } from "./planner.js";

/** The matrices built so far for one type of sample and one state of the weights. */
export class CacheEntry {
  readonly source: Source;
  readonly planner: Planner;
  readonly #matrices = new Map<Recipe, ScaledMatrix>();
  /** The cost of the calls so far, less that of the builds that they paid for. */
  #credit = 0;
  #m: WideNumber | undefined;

  constructor(source: Source) {
    this.source = source;
    this.planner = new Planner(source.layout, source.type.dtype);
  }

  /** Whether nothing has been built. */
  get isEmpty(): boolean {
    return this.#matrices.size === 0;
  }

  #missing(choice: Choice): Recipe[] {
    return this.planner.recipes(choice).filter((recipe) => !this.#matrices.has(recipe));
  }

  #priceOf(choice: Choice): number {
    return this.#missing(choice).reduce((sum, recipe) => sum + buildCost(this.source.layout, recipe), 0);
  }

  /** The forms of `choice`, after building those that are missing. Recording must be off. */
  forms(choice: Choice, pruningThreshold: number | null): Forms {
    const { stages, layout } = this.source;
    if (this.#missing(choice).length > 0) this.planner.checkFits("ConformalLayers", choice);
    for (const recipe of this.#missing(choice)) {
      this.#matrices.set(
        recipe,
        outsideTrace(() => buildMatrix(this.source, recipe, { pruningThreshold })),
      );
    }
    const matrices = Object.fromEntries(
      this.planner.recipes(choice).map((recipe) => [recipe.part, this.#matrices.get(recipe)]),
    );
    const collapsed = () => {
      this.#m ??= normCoefficient(stages);
      return { m: this.#m, quadratic: matrices.denominator ?? null };
    };
    const denominator = choice.denominator === "direct" ? undefined : collapsed();
    return { stages, outputShape: layout.outputShape, numerator: matrices.numerator, denominator };
  }

  /** The cheapest exact forms that are built already, or that the work of earlier calls would have paid for. */
  autoForms(batchSize: number): Forms {
    const candidates = this.#credit === 0 ? [] : this.planner.improvements(batchSize);
    // Only the best choice is ever built, so that lesser ones do not use up its credit.
    const choice =
      candidates.find((each, rank) => this.#priceOf(each) <= (rank === 0 ? Math.max(0, this.#credit) : 0)) ?? DIRECT;
    this.#credit += this.planner.cost(choice, batchSize) - this.#priceOf(choice);
    try {
      return this.forms(choice, null);
    } catch (error) {
      // Memory ran out or a weight is not finite. The layers can still run, so stop trying.
      if (!(error instanceof RangeError)) throw error;
      this.#credit = -Infinity;
      return this.forms(DIRECT, null);
    }
  }
}

/** Inputs of ever new sizes must not fill the memory. */
const MAX_ENTRIES = 4;

/** The entries for the most recent types of sample, for as long as the weights stay as they were. */
export class CollapseCache {
  readonly #entries = new Map<string, CacheEntry>();
  #stamps: Stamp[] = [];

  /** Forgets everything. */
  clear(): void {
    this.#entries.clear();
  }

  /** Forgets everything unless `weights` are unchanged since the last call. */
  follow(weights: readonly Tensor[]): void {
    const stamps = this.#stamps;
    if (weights.length === stamps.length && weights.every((weight, index) => isUnchanged(weight, stamps[index])))
      return;
    this.clear();
    this.#stamps = weights.map(stamp);
  }

  /** Whether any matrix is held. */
  get holdsMatrices(): boolean {
    return [...this.#entries.values()].some((entry) => !entry.isEmpty);
  }

  /** The entry under `key`, which is made from `prepare` if there is none. */
  entry(key: string, prepare: () => Source): CacheEntry {
    const entry = this.#entries.get(key) ?? new CacheEntry(outsideTrace(prepare));
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    for (const stale of [...this.#entries.keys()].slice(0, -MAX_ENTRIES)) this.#entries.delete(stale);
    return entry;
  }
}
