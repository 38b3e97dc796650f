import { fullOp } from "../../ops/creation/fill.js";
import { sameShape } from "../../tensor/shape.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { isValue } from "../graph.js";
import type { Chain } from "../inference/element-steps.js";
import { elementChainOp, stepCodeOf } from "../inference/element-steps.js";
import { Rewriter, suitsKernels, tracedNames } from "./rewriter.js";

/** As many as a list in a kernel call holds. */
const MAX_STEPS = 16;

/** Steps, with the inputs that they take and the names that they had. */
interface Steps extends Omit<Chain, "shape"> {
  readonly inputs: readonly Argument[];
  readonly fused: readonly string[];
}

/** Whether `input` is contiguous, and broadcast to `output` over leading dimensions only. */
function repeatsAlong(input: Argument, output: Value): boolean {
  if (!isValue(input)) return true;
  const first = input.shape.findIndex((size) => size !== 1);
  const sizes = first < 0 ? [] : input.shape.slice(first);
  return !input.isStrided && sameShape(sizes, output.shape.slice(output.shape.length - sizes.length));
}

function isStep(node: Node): boolean {
  const [output] = node.outputs;
  return (
    stepCodeOf(node) !== undefined && suitsKernels(output) && node.inputs.every((input) => repeatsAlong(input, output))
  );
}

/** `steps` followed by `node`, of whose inputs `running` is their result. */
function extended({ codes, masks, inputs, fused }: Steps, node: Node, running: Argument): Steps {
  const mask = node.inputs.reduce<number>(
    (bits, input, place) => (Object.is(input, running) ? bits | (1 << place) : bits),
    0,
  );
  return {
    codes: [...codes, stepCodeOf(node) as number],
    masks: [...masks, mask],
    inputs: [...inputs, ...node.inputs.filter((input) => !Object.is(input, running))],
    fused: [...fused, ...tracedNames(node)],
  };
}

/** What `source` computes as steps, if another can follow them. */
function stepsOf(source: Node): Steps | undefined {
  const [first] = source.inputs;
  if (isStep(source)) return extended({ codes: [], masks: [], inputs: [first], fused: [] }, source, first);
  if (source.op.name !== elementChainOp.name) return undefined;
  const { codes, masks } = source.attributes as Chain;
  return codes.length < MAX_STEPS ? { codes, masks, inputs: source.inputs, fused: tracedNames(source) } : undefined;
}

/** Runs each line of float32 element operations, whose inner results nothing else reads, in one pass over memory. */
export function fuseElementChains(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run((node) => {
    if (!isStep(node)) return undefined;
    const [output] = node.outputs;
    const { shape, dtype, backend } = output;
    const asValue = (input: Argument): Value =>
      isValue(input)
        ? input
        : rewriter.add({ op: fullOp, inputs: [input], attributes: { shape: [], dtype, backend } }, output, []);
    for (const running of node.inputs) {
      if (!isValue(running) || rewriter.isConstant(running) || !sameShape(running.shape, shape)) continue;
      const source = rewriter.soleSource(running);
      const before = source && stepsOf(source);
      if (!before) continue;
      const { codes, masks, inputs, fused } = extended(before, node, running);
      const call = { op: elementChainOp, inputs: inputs.map(asValue), attributes: { shape, codes, masks }, fused };
      return rewriter.add(call, output);
    }
    return undefined;
  });
}
