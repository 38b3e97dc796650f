// The gradient of a table of which a pass used only a few rows.

import { logAllocations } from "../device/storage.js";
import { withGradMode } from "../dispatch/grad-mode.js";
import type { LazyGradient } from "../tensor/graph.js";
import { allocateLike, type Tensor } from "../tensor/tensor.js";

/** Some rows of a gradient that is zero elsewhere. */
export interface GradientRows {
  /** int64 positions in the first dimension. */
  readonly indices: Tensor;
  /** One row for each. */
  readonly values: Tensor;
}

/** Makes tensors that outlive the backward pass, or whatever else is freeing what it made. */
const lasting = <Result>(make: () => Result): Result => logAllocations(null, () => withGradMode(false, make));

function joined(parts: readonly Tensor[]): Tensor {
  const count = parts.reduce((sum, part) => sum + part.shape[0], 0);
  const whole = allocateLike(parts[0], parts[0].shape.with(0, count));
  let start = 0;
  for (const part of parts) {
    whole.narrow(0, start, part.shape[0]).copy_(part);
    start += part.shape[0];
  }
  return whole;
}

/** Stands in the place of a leaf's `grad` until that is read. Code that knows of it can use the rows alone. */
class RowGradient implements LazyGradient {
  #parts: GradientRows[] = [];
  #isMerged = false;

  constructor(readonly table: Tensor) {}

  add({ indices, values }: GradientRows): void {
    this.#parts.push(lasting(() => ({ indices: indices.to("int64").clone(), values: values.clone() })));
    this.#isMerged = false;
  }

  merged(): GradientRows {
    if (!this.#isMerged) this.#parts = [lasting(() => this.#merge())];
    this.#isMerged = true;
    return this.#parts[0];
  }

  #merge(): GradientRows {
    const [indices, places] = joined(this.#parts.map((part) => part.indices)).unique({
      returnInverse: true,
    }) as Tensor[];
    const values = allocateLike(this.table, this.table.shape.with(0, indices.numel())).zero_();
    return { indices, values: values.indexAdd_(0, places, joined(this.#parts.map((part) => part.values))) };
  }

  toDense(): Tensor {
    return lasting(() => {
      const whole = allocateLike(this.table).zero_();
      for (const { indices, values } of this.#parts) whole.indexAdd_(0, indices, values);
      return whole;
    });
  }
}

/** Adds rows, which may repeat, to the gradient of the leaf `table`. */
export function addGradientRows(table: Tensor, rows: GradientRows): void {
  const stored = table.storedGrad ?? new RowGradient(table);
  table.storedGrad = stored;
  if (stored instanceof RowGradient) stored.add(rows);
  else table.grad?.indexAdd_(0, rows.indices, rows.values);
}

/**
 * The gradient of `table` as distinct rows, if it has only been given rows and nobody has read its `grad`. A change to
 * the values is a change to the gradient.
 */
export function gradientRowsOf(table: Tensor): GradientRows | null {
  const stored = table.storedGrad;
  return stored instanceof RowGradient ? stored.merged() : null;
}
