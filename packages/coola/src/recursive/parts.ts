import { getDefaultRegistry } from "./apply.js";
import { LeafTransformer, TransformerRegistry } from "./registry.js";
import { startWalk, Visit } from "./visit.js";

/** Says whether a transformer's values are to be left closed. */
export type LeafTest = (transformer: object) => boolean;

const isLeafTransformer: LeafTest = (transformer) => transformer instanceof LeafTransformer;

/** Notes what a transformer would transform, and goes no deeper. A transformer has no other way to list its parts. */
class PartRecorder extends TransformerRegistry {
  constructor(private readonly note: (part: unknown, named?: { key: unknown }) => void) {
    super();
  }

  override transform(part: unknown, _: unknown, named?: { key: unknown }): unknown {
    this.note(part, named);
    return part;
  }
}

function visitOf(parent: Visit, key: unknown, value: unknown, isLeaf: LeafTest): Visit {
  return new Visit(parent, key, value, isLeaf(getDefaultRegistry().findFor(value)));
}

/** The visit of a whole structure, whose containers are those of `recursiveApply`. */
export function visitRoot(data: unknown, isLeaf: LeafTest = isLeafTransformer): Visit {
  return visitOf(startWalk(), undefined, data, isLeaf);
}

/** Opens one container. It throws a `RecursionError` if a part is one of the containers around it. */
export function visitParts(container: Visit, isLeaf: LeafTest = isLeafTransformer): Visit[] {
  const parts: Visit[] = [];
  const recorder = new PartRecorder((part, named) => {
    parts.push(visitOf(container, named ? named.key : parts.length, part, isLeaf));
  });
  const noteLeaf = (leaf: unknown): unknown => {
    parts.push(new Visit(container, parts.length, leaf, true));
    return leaf;
  };
  getDefaultRegistry().findFor(container.value).transform(container.value, noteLeaf, recorder);
  return parts;
}

/** The visits of the leaves of `data`, depth first. Each container is opened when it is reached. */
export function* leavesInDepth(data: unknown, isLeaf?: LeafTest): Generator<Visit, void, undefined> {
  const pending = [visitRoot(data, isLeaf)];
  for (let visit = pending.pop(); visit !== undefined; visit = pending.pop()) {
    if (visit.children === null) yield visit;
    else for (const part of visitParts(visit, isLeaf).reverse()) pending.push(part);
  }
}
