import { describe } from "../../checks/options.js";
import { promoteTypes } from "../../device/dtype.js";
import { countElements, formatShape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { afterStep, contractionOrder, neededBeside } from "./contraction-order.js";

/** A tensor with a name for each dimension. Those of an ellipsis are "1", "2", …, counted from its end. */
interface Term {
  tensor: Tensor;
  labels: string[];
}

function parseLabels(text: string, ellipsisDims: (named: number) => number): string[] {
  const parts = text.split("...");
  if (parts.length > 2 || !/^[a-zA-Z]*$/.test(parts.join(""))) {
    throw new SyntaxError(`einsum: expected letters and at most one "...", got ${describe(text)}`);
  }
  if (parts.length === 1) return [...text];
  const count = Math.max(0, ellipsisDims(parts.join("").length));
  return [...parts[0], ...Array.from({ length: count }, (_, index) => String(count - index)), ...parts[1]];
}

function parseEquation(equation: string, operands: Tensor[]): [terms: Term[], output: string[]] {
  const [left, right, ...surplus] = equation.replace(/\s/g, "").split("->");
  const inputs = left.split(",");
  if (surplus.length > 0 || inputs.length !== operands.length) {
    throw new SyntaxError(`einsum: ${describe(equation)} does not describe ${operands.length} operands`);
  }
  const terms = operands.map((tensor, index) => {
    const labels = parseLabels(inputs[index], (named) => tensor.ndim - named);
    if (labels.length === tensor.ndim) return { tensor, labels };
    throw new RangeError(`einsum: "${inputs[index]}" does not fit the shape ${formatShape(tensor.shape)}`);
  });
  const all = terms.flatMap(({ labels }) => labels);
  const once = all.filter((label) => !Number(label) && all.indexOf(label) === all.lastIndexOf(label)).sort();
  const output = parseLabels(right ?? `...${once.join("")}`, () =>
    Math.max(0, ...all.map((label) => Number(label) || 0)),
  );
  const wrong = output.find((label, index) => !all.includes(label) || output.indexOf(label) !== index);
  if (wrong) throw new SyntaxError(`einsum: the output's "${wrong}" must appear once there, and in an operand`);
  return [terms, output];
}

function takeDiagonals({ tensor, labels }: Term): Term {
  const dim2 = labels.findIndex((label, index) => labels.indexOf(label) !== index);
  if (dim2 < 0) return { tensor, labels };
  const dim1 = labels.indexOf(labels[dim2]);
  if (tensor.shape[dim1] !== tensor.shape[dim2]) {
    throw new RangeError(`einsum: "${labels[dim1]}" repeats with different sizes in ${formatShape(tensor.shape)}`);
  }
  const rest = labels.filter((_, dim) => dim !== dim1 && dim !== dim2);
  return takeDiagonals({ tensor: tensor.diagonal({ dim1, dim2 }), labels: [...rest, labels[dim1]] });
}

function broadcastTerms(terms: Term[]): Term[] {
  const sizes = new Map<string, number>();
  for (const { tensor, labels } of terms) {
    for (const [dim, label] of labels.entries()) {
      const [size, known] = [tensor.shape[dim], sizes.get(label) ?? 1];
      if (size !== 1 && known !== 1 && size !== known) {
        throw new RangeError(`einsum: "${Number(label) ? "..." : label}" has the sizes ${known} and ${size}`);
      }
      sizes.set(label, size === 1 ? known : size);
    }
  }
  return terms.map(({ tensor, labels }) => ({
    tensor: tensor.expand(labels.map((label) => sizes.get(label) as number)),
    labels,
  }));
}

function sumAllBut({ tensor, labels }: Term, needed: string[]): Term {
  const dims = [...labels.keys()].filter((dim) => !needed.includes(labels[dim]));
  return {
    tensor: dims.length > 0 ? tensor.sum(dims) : tensor,
    labels: labels.filter((label) => needed.includes(label)),
  };
}

function sizesOf({ tensor, labels }: Term, chosen: string[]): number[] {
  return chosen.map((label) => tensor.shape[labels.indexOf(label)]);
}

function grouped(term: Term, groups: string[][]): Tensor {
  const ordered = term.tensor.permute(groups.flat().map((label) => term.labels.indexOf(label)));
  return ordered.reshape(groups.map((group) => countElements(sizesOf(term, group))));
}

/** Multiplies two terms as a batch of matrices, summing over the labels that nothing later needs. */
function contract(first: Term, second: Term, needed: string[]): Term {
  const [a, b] = [sumAllBut(first, [...needed, ...second.labels]), sumAllBut(second, [...needed, ...first.labels])];
  const shared = a.labels.filter((label) => b.labels.includes(label));
  const [batch, summed] = [true, false].map((kept) => shared.filter((label) => needed.includes(label) === kept));
  const [rows, columns] = [a, b].map(({ labels }) => labels.filter((label) => !shared.includes(label)));
  const dtype = promoteTypes(a.tensor.dtype, b.tensor.dtype);
  const [left, right] = [grouped(a, [batch, rows, summed]).to(dtype), grouped(b, [batch, summed, columns]).to(dtype)];
  const product = summed.length > 0 ? left.bmm(right) : left.mul(right);
  return {
    tensor: product.reshape([...sizesOf(a, [...batch, ...rows]), ...sizesOf(b, columns)]),
    labels: [...batch, ...rows, ...columns],
  };
}

function contractAll(terms: Term[], output: string[]): Term {
  const labelsOf = (list: Term[]): string[][] => list.map(({ labels }) => labels);
  const sizes = new Map(terms.flatMap(({ tensor, labels }) => labels.map((label, dim) => [label, tensor.shape[dim]])));
  // With one dtype from the start, the order cannot decide what overflows.
  const dtype = terms.map(({ tensor }) => tensor.dtype).reduce(promoteTypes);
  let left = terms.map(({ tensor, labels }) => ({ tensor: tensor.to(dtype), labels }));
  for (const pair of contractionOrder(labelsOf(terms), output, sizes)) {
    left = afterStep(left, pair, contract(left[pair[0]], left[pair[1]], neededBeside(pair, labelsOf(left), output)));
  }
  return left[0];
}

/**
 * Sums products in Einstein's notation. It multiplies the operands two at a time, in the cheapest order that it finds.
 *
 * @example
 * ```ts
 * import { einsum, randn } from "@x/core";
 *
 * einsum("bij,bjk->bik", randn([8, 2, 3]), randn([8, 3, 4])); // [8, 2, 4]
 * ```
 */
export function einsum(equation: string, ...operands: Tensor[]): Tensor {
  if (typeof equation !== "string")
    throw new TypeError(`einsum: the equation must be a string, got ${describe(equation)}`);
  const [parsed, output] = parseEquation(
    equation,
    operands.map((operand) => checkTensor("einsum", operand, "each operand")),
  );
  const terms = broadcastTerms(parsed.map(takeDiagonals));
  const { tensor, labels } = sumAllBut(contractAll(terms, output), output);
  return tensor.permute(output.map((label) => labels.indexOf(label)));
}
