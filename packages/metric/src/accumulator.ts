import { inspect } from "node:util";
import { objectsAreEqual } from "@x/coola";
import { isObject } from "@x/core/internal";

/** Whether `other` is an instance of exactly the class of `self`. */
export function isSameClass<Self extends object>(self: Self, other: unknown): other is Self {
  return isObject(other) && Object.getPrototypeOf(other) === Object.getPrototypeOf(self);
}

/** What trackers, states and records share: they are compared and printed by their contents. */
export abstract class Accumulator {
  /** The options and contents that `equal` compares. Default: the object's own fields. */
  protected contents(): object {
    return { ...this };
  }

  /** What is printed. Default: `contents()`. */
  protected printedFields(): object {
    return this.contents();
  }

  /** Whether `other` has the same class, options and contents. NaN equals NaN. */
  equal(other: unknown): boolean {
    return isSameClass(this, other) && objectsAreEqual(this.contents(), other.contents(), { equalNan: true });
  }

  toString(): string {
    const fields = Object.entries(this.printedFields());
    const texts = fields.map(([name, value]) => `${name}: ${inspect(value, { breakLength: Infinity, compact: true })}`);
    return `${this.constructor.name}(${texts.join(", ")})`;
  }

  /** @internal */
  [inspect.custom](): string {
    return this.toString();
  }
}
