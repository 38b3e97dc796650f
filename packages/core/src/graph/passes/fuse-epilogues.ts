import { countElements, sameShape } from "../../tensor/shape.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { isValue } from "../graph.js";
import { stepCodeOf } from "../inference/element-steps.js";
import type { Epilogue } from "../inference/layers.js";
import { hasEpilogue } from "../inference/layers.js";
import { Rewriter, tracedNames } from "./rewriter.js";

/** What changes in a layer that absorbs a node. */
type Change = Partial<Epilogue> & { bias?: Value; residual?: Value };

/** The layer whose result `argument` is under some shape, if nothing else reads that result. */
function layerBehind(rewriter: Rewriter, argument: Argument): Node | undefined {
  const source = rewriter.soleSource(argument);
  if (source?.op.name === "reshape") return layerBehind(rewriter, source.inputs[0]);
  return source && hasEpilogue(source.op) ? source : undefined;
}

/** The bounds of a node that only limits its first input. */
function boundsOf({ op, inputs: [, a, b] }: Node): Change | undefined {
  const bounds: Record<string, Argument[]> = {
    relu: [0, Infinity],
    clampMin: [a, Infinity],
    clampMax: [-Infinity, a],
    clamp: [a, b],
    hardtanh: [a, b],
  };
  const [low, high] = bounds[op.name] ?? [];
  return typeof low === "number" && typeof high === "number" && low <= high ? { low, high } : undefined;
}

function additionTo(rewriter: Rewriter, layer: Node, addend: Value, sum: Value): Change | undefined {
  const [, , bias, residual] = layer.inputs;
  const { shape } = layer.outputs[0];
  const isPerFilter = [countElements(addend.shape), addend.shape.at(-1), sum.shape.at(-1)].every((n) => n === shape[3]);
  if (isPerFilter && bias === null && rewriter.isConstant(addend))
    return { bias: rewriter.reshape(addend, [shape[3]]) };
  if (residual !== null || !sameShape(addend.shape, sum.shape)) return undefined;
  return { residual: rewriter.reshape(addend, shape) };
}

/** How `layer`, which gives the input of `node` at `place`, can do the work of that node too. */
function changeFor(rewriter: Rewriter, layer: Node, node: Node, place: number): Change | undefined {
  const { low, high, curve } = layer.attributes as Epilogue;
  if (curve >= 0) return undefined;
  const isUnbounded = low === -Infinity && high === Infinity;
  const other = node.inputs[1 - place];
  if (node.op.name === "add") {
    const isAddend = isUnbounded && isValue(other) && other !== node.inputs[place];
    return isAddend ? additionTo(rewriter, layer, other, node.outputs[0]) : undefined;
  }
  const bounds = isUnbounded && place === 0 ? boundsOf(node) : undefined;
  return bounds ?? (node.inputs.length === 1 ? { curve: stepCodeOf(node) } : undefined);
}

/** Moves a bias, a residual and an activation into the product or convolution before them. */
export function fuseEpilogues(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run((node) => {
    if (stepCodeOf(node) === undefined) return undefined;
    const [output] = node.outputs;
    for (const [place, input] of node.inputs.entries()) {
      const layer = isValue(input) && sameShape(input.shape, output.shape) ? layerBehind(rewriter, input) : undefined;
      const change = layer && changeFor(rewriter, layer, node, place);
      if (!change) continue;
      const { bias = layer.inputs[2], residual = layer.inputs[3], ...epilogue } = change;
      const call = {
        op: layer.op as never,
        inputs: [...layer.inputs.slice(0, 2), bias, residual],
        attributes: { ...(layer.attributes as Epilogue), ...epilogue },
        fused: [...tracedNames(layer), node.op.name],
      };
      return rewriter.reshape(rewriter.add(call, layer.outputs[0]), output.shape);
    }
    return undefined;
  });
}
