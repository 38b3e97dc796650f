// What an entry of the export tables is.

import type { DType } from "@x/core";
import type { OpCall } from "@x/core/internal";
import type { Size } from "./varying.js";
import type { Ref, Shaped, Writer } from "./writer.js";

/** One traced call, at all the sizes that were traced. */
export interface Call<Attributes> {
  /** A tensor, a number, or null for one that is left out. */
  readonly operands: readonly (Shaped | Size | boolean | null)[];
  /** The same, for a rule that knows them to be tensors. */
  readonly inputs: readonly Shaped[];
  /** Reading one that follows a free dimension is an error. */
  readonly attributes: Attributes;
  /** The attributes in each trace. */
  readonly versions: readonly Attributes[];
  readonly outputs: readonly { readonly shape: readonly Size[]; readonly dtype: DType; readonly isUsed: boolean }[];
  /** A number among the attributes that may follow a free dimension. */
  size(read: (attributes: Attributes) => number): Size;
}

/** Writes the nodes for a call, and gives its results. */
export type Write<Attributes> = (writer: Writer, call: Call<Attributes>) => Ref | readonly Ref[];

/** How to export one of the core's operations. */
export interface Rule {
  readonly write: Write<never>;
  /** Whether it takes this call of an operation that has a `decompose`, if it does not take all. */
  readonly suits?: (call: OpCall) => boolean;
}

/** Rules by the names of their operations. */
export type RuleTable = Readonly<Record<string, Rule>>;

/** A rule for an operation with these attributes. */
export function rule<Attributes = void>(write: Write<Attributes>, suits?: Rule["suits"]): Rule {
  return { write: write as Write<never>, suits };
}
