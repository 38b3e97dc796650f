import { isFloating } from "../device/dtype.js";
import { cat } from "../ops/indexing/join.js";
import { formatShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";

const SHORTEN_ABOVE = 1000;
const EDGE_ITEMS = 3;
const LINE_WIDTH = 80;
const PRECISION = 4;
const PREFIX = "tensor(";

/** One notation for all values, so that columns line up. */
function floatNotation(values: number[]): (value: number) => string {
  const magnitudes = values.filter((value) => Number.isFinite(value) && value !== 0).map(Math.abs);
  const largest = magnitudes.reduce((a, b) => Math.max(a, b), 0);
  const smallest = magnitudes.reduce((a, b) => Math.min(a, b), Infinity);
  if (largest > 1e8 || smallest < 1e-4 || largest / smallest > 1000) return (value) => value.toExponential(PRECISION);
  if (magnitudes.every(Number.isInteger)) return (value) => (Number.isFinite(value) ? `${value}.` : `${value}`);
  return (value) => value.toFixed(PRECISION);
}

function formatElements(tensor: Tensor): string[] {
  const values = [...tensor.data()];
  const format = isFloating(tensor.dtype) ? floatNotation(values as number[]) : String;
  const texts = values.map((value) => (tensor.dtype === "bool" ? String(value !== 0) : format(value as number)));
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  return texts.map((text) => text.padStart(width));
}

function wrapRow(items: string[], indent: number): string {
  const perLine = Math.max(1, Math.floor((LINE_WIDTH - indent) / (items[0].length + 2)));
  const lines: string[] = [];
  for (let start = 0; start < items.length; start += perLine)
    lines.push(items.slice(start, start + perLine).join(", "));
  return lines.join(`,\n${" ".repeat(indent)}`);
}

function formatValues(tensor: Tensor): string {
  if (tensor.numel() === 0) return "[]";
  const shortened = tensor.shape.map((size) => tensor.numel() > SHORTEN_ABOVE && size > 2 * EDGE_ITEMS);
  const keepEdges = (kept: Tensor, shorten: boolean, dim: number): Tensor =>
    shorten ? cat([kept.narrow(dim, 0, EDGE_ITEMS), kept.narrow(dim, -EDGE_ITEMS, EDGE_ITEMS)], dim) : kept;
  const shown = shortened.reduce(keepEdges, tensor.detach());
  const texts = formatElements(shown);
  let next = 0;
  const block = (dim: number): string => {
    if (dim === shown.ndim) return texts[next++];
    const items = Array.from({ length: shown.shape[dim] }, () => block(dim + 1));
    if (shortened[dim]) items.splice(EDGE_ITEMS, 0, "...");
    const indent = PREFIX.length + dim + 1;
    if (dim === shown.ndim - 1) return `[${wrapRow(items, indent)}]`;
    return `[${items.join(`,${"\n".repeat(shown.ndim - dim - 1)}${" ".repeat(indent)}`)}]`;
  };
  return block(0);
}

/** The values, shortened as PyTorch does, with the shape and the dtype. */
export function formatTensor(tensor: Tensor): string {
  const values = tensor.storage.disposed ? "<disposed>" : formatValues(tensor);
  const parts = [values, `shape=${formatShape(tensor.shape)}`, `dtype=${tensor.dtype}`];
  if (tensor.device !== "cpu") parts.push(`device=${tensor.device}`);
  if (tensor.requiresGrad) parts.push("requiresGrad=true");
  return `${PREFIX}${parts.join(", ")})`;
}
