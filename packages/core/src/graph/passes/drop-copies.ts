import { sameShape } from "../../tensor/shape.js";
import type { Graph, Node, Value } from "../graph.js";
import { isValue } from "../graph.js";
import { takesStrides } from "../replay.js";
import { Rewriter } from "./rewriter.js";

/** The value that a node only repeats. Values never change, so a copy of one serves no end. */
function copiedValue({ op, inputs, outputs: [output] }: Node): Value | undefined {
  const source = op.name === "copy" ? inputs[1] : ["clone", "reshape", "expand"].includes(op.name) ? inputs[0] : null;
  return isValue(source) && source.dtype === output.dtype && sameShape(source.shape, output.shape) ? source : undefined;
}

/** Reads the source of each copy in its place, unless a reader may need the copy's strides. */
export function dropCopies(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run((node) => {
    const source = copiedValue(node);
    if (!source?.isStrided) return source;
    const readers = rewriter.readersOf(node.outputs[0]);
    const isSafe = (reader: Node | null): boolean => reader === null || takesStrides(reader.op);
    return readers.every(isSafe) ? source : undefined;
  });
}
