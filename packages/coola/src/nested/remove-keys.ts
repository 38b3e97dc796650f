import { checkFunction } from "@x/core/internal";
import { getDefaultRegistry } from "../recursive/apply.js";
import { MappingTransformer } from "../recursive/containers.js";
import { type BaseTransformer, TransformerRegistry } from "../recursive/registry.js";
import { during, startWalk } from "../recursive/visit.js";
import { entriesOf, type Mapping, mappingLike } from "../types/entries.js";
import { checkText } from "./dicts.js";

type Transformer = Pick<BaseTransformer, "transform">;

/** The default registry, except that mappings lose some keys before they are rebuilt. */
class KeyRemover extends TransformerRegistry {
  constructor(private readonly isRemoved: (key: unknown) => boolean) {
    super();
  }

  override findFor(value: unknown): Transformer {
    const transformer = getDefaultRegistry().findFor(value);
    if (!(transformer instanceof MappingTransformer)) return transformer;
    return {
      transform: (data, func, registry) => {
        const kept = entriesOf(data as Mapping).filter(([key]) => !this.isRemoved(key));
        return transformer.transform(mappingLike(data as Mapping, kept), func, registry);
      },
    };
  }
}

/** A copy of nested data without the keys for which `predicate` is true, at any depth. The leaves are shared. */
export function removeKeysIf<Key = string>(data: unknown, predicate: (key: Key) => boolean): unknown {
  const remover = new KeyRemover(
    checkFunction("removeKeysIf", "the predicate", predicate as (key: unknown) => boolean),
  );
  return during(startWalk(), () => remover.transform(data, (leaf) => leaf));
}

/** `removeKeysIf` for the string keys that contain `text`. */
export function removeKeysContaining(data: unknown, text: string): unknown {
  checkText("removeKeysContaining", "the text", text);
  return removeKeysIf(data, (key: unknown) => typeof key === "string" && key.includes(text));
}

/** `removeKeysIf` for the string keys that start with `text`. */
export function removeKeysStartingWith(data: unknown, text: string): unknown {
  checkText("removeKeysStartingWith", "the text", text);
  return removeKeysIf(data, (key: unknown) => typeof key === "string" && key.startsWith(text));
}
