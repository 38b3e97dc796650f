import { entriesOf, type Mapping, mappingLike } from "../types/entries.js";
import { BaseTransformer, type LeafFunction, type TransformerRegistry } from "./registry.js";

/** Rebuilds an array. */
export class SequenceTransformer extends BaseTransformer<Iterable<unknown>> {
  transform(data: Iterable<unknown>, func: LeafFunction, registry: TransformerRegistry): unknown[] {
    const items: unknown[] = [];
    for (const item of data) items.push(registry.transform(item, func));
    return items;
  }
}

/** Rebuilds a `Set`. */
export class SetTransformer extends BaseTransformer<Iterable<unknown>> {
  transform(data: Iterable<unknown>, func: LeafFunction, registry: TransformerRegistry): Set<unknown> {
    const members = new Set<unknown>();
    for (const member of data) members.add(registry.transform(member, func));
    return members;
  }
}

/** Rebuilds a plain object or a `Map` with the same keys. */
export class MappingTransformer extends BaseTransformer<Mapping> {
  transform(data: Mapping, func: LeafFunction, registry: TransformerRegistry): Mapping {
    const entries = entriesOf(data);
    for (const entry of entries) entry[1] = registry.transform(entry[1], func, { key: entry[0] });
    return mappingLike(data, entries);
  }
}
