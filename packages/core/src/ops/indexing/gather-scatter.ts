import { readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { apartFrom, assign, checkTarget } from "../../dispatch/in-place.js";
import { kernel } from "../../dispatch/kernel.js";
import { needsGradient, record } from "../../dispatch/record.js";
import { aroundDim, formatShape, normalizeDim, type Shape, sameShape } from "../../tensor/shape.js";
import { alias, allocateLike, checkTensor, Tensor } from "../../tensor/tensor.js";
import type { AddOptions } from "../elementwise/arithmetic.js";
import { asTensorLike, type Operand, resultType } from "../elementwise/element-op.js";
import { packed } from "../reduction/dims.js";
import { checkIndex } from "./positions.js";

const gatherInto = kernel<[source: Tensor, index: Tensor, dim: number]>("gather");
const scatterInto = kernel<[source: Tensor, index: Tensor, dim: number, accumulate: boolean]>("scatter");
const selectRows = kernel<[source: Tensor, index: Tensor]>("indexSelect");
const addRows = kernel<[source: Tensor, index: Tensor]>("indexAdd");

function atLeast1d(x: Tensor): Tensor {
  return x.ndim === 0 ? alias(x, [1], [1]) : x;
}

/** Throws unless `index` has the rank of `shape` and is no larger, apart from along `freeDim`. */
function checkFits(op: string, index: Tensor, name: string, shape: Shape, freeDim: number): void {
  const [sizes, limits] = [index.shape, shape].map((item) => (item.length === 0 ? [1] : item));
  if (sizes.length === limits.length && sizes.every((size, dim) => dim === freeDim || size <= limits[dim])) return;
  throw new RangeError(
    `${op}: an index of shape ${formatShape(index.shape)} does not fit ${name} of shape ${formatShape(shape)}`,
  );
}

function checkSource(op: string, target: Tensor, source: unknown): Tensor {
  const { dtype } = checkTensor(op, source, "the source");
  if (dtype === target.dtype) return source as Tensor;
  throw new TypeError(`${op}: the source must be ${target.dtype}, got ${dtype}`);
}

/** Picks one element along `dim` for each entry of `index`: for dim 1, out[i][j] = x[i][index[i][j]]. */
export function gather(this: Tensor, dim: number, index: Tensor): Tensor {
  const [at, positions, { shape }] = [normalizeDim("gather", dim, this.ndim), checkIndex("gather", index), this];
  checkFits("gather", positions, "an input", shape, at);
  const output = allocateLike(this, positions.shape);
  gatherInto(atLeast1d(output), atLeast1d(this), atLeast1d(positions), at);
  return record(output, {
    name: "gather",
    inputs: [this],
    saved: [positions],
    backward: (grad) => [allocateLike(grad, shape).zero_().scatterAdd_(at, positions, grad)],
  });
}

/** Checks a scatter, and returns the index and the part of the source that it reads. */
function prepareScatter(op: string, x: Tensor, dim: number, index: Tensor, source: Operand): [Tensor, Tensor] {
  const positions = checkIndex(op, index);
  checkFits(op, positions, "an input", x.shape, normalizeDim(op, dim, x.ndim));
  if (!(source instanceof Tensor)) {
    resultType(op, [source]);
    return [positions, asTensorLike(source, x).expand(positions.shape)];
  }
  checkFits(op, positions, "a source", checkSource(op, x, source).shape, -1);
  if (source.ndim === 0 || positions.ndim === 0)
    return [positions, source.flatten().narrow(0, 0, positions.numel()).reshape(positions.shape)];
  return [
    positions,
    positions.shape.reduce((part, size, at) => (part.shape[at] === size ? part : part.narrow(at, 0, size)), source),
  ];
}

function writeScattered(op: string, target: Tensor, dim: number, positions: Tensor, values: Tensor): Tensor {
  const [source, index] = [values, positions].map((operand) => atLeast1d(apartFrom(target, operand)));
  scatterInto(atLeast1d(target), source, index, normalizeDim(op, dim, target.ndim), op === "scatterAdd");
  target.storage.version++;
  return target;
}

function scattered(op: "scatter" | "scatterAdd", x: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  const [positions, values] = prepareScatter(op, x, dim, index, source);
  return record(writeScattered(op, alias(x).clone(), dim, positions, values), {
    name: op,
    inputs: [x, values],
    saved: [positions],
    backward: (grad, needs) => [
      needs[0] && (op === "scatter" ? grad.scatter(dim, positions, 0) : grad),
      needs[1] && grad.gather(dim, positions),
    ],
  });
}

function scatteredInPlace(
  op: "scatter" | "scatterAdd",
  x: Tensor,
  dim: number,
  index: Tensor,
  source: Operand,
): Tensor {
  if (needsGradient([x, source])) return assign(`${op}_`, x, scattered(op, x, dim, index, source), true);
  checkTarget(`${op}_`, x);
  return writeScattered(op, x, dim, ...prepareScatter(op, x, dim, index, source));
}

/** A copy with `source` written along `dim`: for dim 1, out[i][index[i][j]] = source[i][j]. */
export function scatter(this: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  return scattered("scatter", this, dim, index, source);
}

/** As `scatter`, but adds, so that repeated positions accumulate. */
export function scatterAdd(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return scattered("scatterAdd", this, dim, index, source);
}

/** `scatter`, in place. */
export function scatter_(this: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  return scatteredInPlace("scatter", this, dim, index, source);
}

/** `scatterAdd`, in place. */
export function scatterAdd_(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return scatteredInPlace("scatterAdd", this, dim, index, source);
}

/** Checks a vector of positions, and returns it with the shape of the entries that it names. */
function prepareEntries(op: string, x: Tensor, dim: number, index: Tensor): [number, Tensor, Shape] {
  const [at, positions] = [normalizeDim(op, dim, x.ndim), checkIndex(op, index)];
  if (positions.ndim > 1 || (x.ndim === 0 && positions.numel() !== 1)) {
    throw new RangeError(
      `${op}: an index of shape ${formatShape(positions.shape)} does not fit ${formatShape(x.shape)}; expected a vector`,
    );
  }
  return [at, packed(positions, [positions.numel()]), x.ndim === 0 ? [] : x.shape.with(at, positions.numel())];
}

/** The entries along `dim` at the positions in the vector `index`, which may repeat. */
export function indexSelect(this: Tensor, dim: number, index: Tensor): Tensor {
  const [at, positions, selected] = prepareEntries("indexSelect", this, dim, index);
  const { shape } = this;
  const output = allocateLike(this, selected);
  if (this.isContiguous()) {
    selectRows(packed(output, aroundDim(selected, at)), packed(this, aroundDim(shape, at)), positions);
  } else {
    // A few entries of a large view must not cost a copy of all of it.
    gatherInto(
      output,
      this,
      alias(
        positions,
        selected,
        selected.map((_, other) => Number(other === at)),
      ),
      at,
    );
  }
  return record(output, {
    name: "indexSelect",
    inputs: [this],
    saved: [positions],
    backward: (grad) => [allocateLike(grad, shape).zero_().indexAdd_(at, positions, grad)],
  });
}

function addEntries(
  op: string,
  target: Tensor,
  dim: number,
  index: Tensor,
  source: Tensor,
  options?: AddOptions,
): Tensor {
  const alpha = checkNumber(op, "alpha", readOptions(op, options, { alpha: 1 }).alpha);
  const [at, positions, expected] = prepareEntries(op, target, dim, index);
  if (!sameShape(checkSource(op, target, source).shape, expected)) {
    throw new RangeError(
      `${op}: expected a source of shape ${formatShape(expected)}, got ${formatShape(source.shape)}`,
    );
  }
  const values = alpha === 1 ? apartFrom(target, source) : alias(source).mul(asTensorLike(alpha, source));
  addRows(
    packed(target, aroundDim(target.shape, at)),
    packed(values, aroundDim(expected, at)),
    apartFrom(target, positions),
  );
  target.storage.version++;
  return target;
}

/** A copy with `alpha · source` added to the entries along `dim` at the vector `index`. Repeats accumulate. */
export function indexAdd(this: Tensor, dim: number, index: Tensor, source: Tensor, options?: AddOptions): Tensor {
  return record(addEntries("indexAdd", alias(this).clone(), dim, index, source, options), {
    name: "indexAdd",
    inputs: [this, source],
    saved: [index],
    backward: (grad, needs) => [grad, needs[1] && grad.indexSelect(dim, index).mul(options?.alpha ?? 1)],
  });
}

/** `indexAdd`, in place. */
export function indexAdd_(this: Tensor, dim: number, index: Tensor, source: Tensor, options?: AddOptions): Tensor {
  if (!needsGradient([this, source]) && this.isContiguous())
    return addEntries("indexAdd_", this, dim, index, source, options);
  return assign("indexAdd_", this, this.indexAdd(dim, index, source, options), true);
}
