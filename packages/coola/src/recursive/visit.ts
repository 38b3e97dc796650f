import { MAX_NESTING, RecursionError } from "../recursion-error.js";
import { formatPath } from "../text/path.js";

/** One value on the way through nested data, with the visits of its parts. */
export class Visit {
  /** The parts by key; null for a leaf. */
  readonly children: Map<unknown, Visit> | null;
  /** How many containers are around it. */
  readonly depth: number;

  /** Adds the visit to `parent`. A null `parent` makes the holder of a root. */
  constructor(
    readonly parent: Visit | null,
    readonly key: unknown,
    readonly value: unknown,
    isLeaf: boolean,
  ) {
    this.children = isLeaf ? null : new Map();
    this.depth = parent === null ? -1 : parent.depth + 1;
    parent?.children?.set(key, this);
    if (isLeaf) return;
    for (let ancestor = parent; ancestor !== null && ancestor.depth >= 0; ancestor = ancestor.parent) {
      if (ancestor.value === value)
        throw new RecursionError(`the data is cyclic: ${ancestor.path} comes again at ${this.path}`);
    }
    if (this.depth >= MAX_NESTING)
      throw new RecursionError(`the data is nested more than ${MAX_NESTING} deep, at ${this.path}`);
  }

  /** The keys that lead here from the root. */
  get keys(): unknown[] {
    const keys: unknown[] = [];
    for (let visit: Visit = this; visit.depth > 0; visit = visit.parent as Visit) keys.push(visit.key);
    return keys.reverse();
  }

  get path(): string {
    return formatPath(this.keys);
  }
}

// A transformer passes on nothing but `func`, and it is synchronous, so the innermost visit is kept here.
let current: Visit | null = null;

/** The innermost visit, or null outside a walk. */
export function currentVisit(): Visit | null {
  return current;
}

/** Runs `body` with `visit` as the innermost one. */
export function during<Result>(visit: Visit, body: () => Result): Result {
  const outer = current;
  current = visit;
  try {
    return body();
  } finally {
    current = outer;
  }
}

/** The empty parent of a new walk. */
export function startWalk(): Visit {
  return new Visit(null, undefined, undefined, false);
}

/** Visits a part of the innermost container, by default under its position. From a leaf, it starts a new walk. */
export function visitPart(value: unknown, isLeaf: boolean, named?: { key: unknown }): Visit {
  const parent = current?.children ? current : startWalk();
  return new Visit(parent, named ? named.key : parent.children?.size, value, isLeaf);
}
