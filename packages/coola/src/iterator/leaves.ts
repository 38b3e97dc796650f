import { leavesInDepth, visitParts, visitRoot } from "../recursive/parts.js";
import type { Visit } from "../recursive/visit.js";

/** The leaves of nested data, depth first. Its containers are those of `recursiveApply`, and keys are left out. */
export function* dfsIterate(data: unknown): Generator<unknown, void, undefined> {
  for (const { value } of leavesInDepth(data)) yield value;
}

/** The leaves of nested data, level by level. Its containers are those of `recursiveApply`, and keys are left out. */
export function* bfsIterate(data: unknown): Generator<unknown, void, undefined> {
  let level = [visitRoot(data)];
  while (level.length > 0) {
    const below: Visit[][] = [];
    for (const visit of level) {
      if (visit.children === null) yield visit.value;
      else below.push(visitParts(visit));
    }
    level = below.flat();
  }
}
