import { formatShape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import type { Graph, Node } from "../graph.js";
import type { Program } from "./program.js";

const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(2)} MB`;

function formatTable(rows: readonly (readonly string[])[]): string[] {
  const table = [["step", "runs", "on", "for"], ...rows.map((row, index) => [String(index + 1), ...row])];
  const widths = table[0].map((_, column) => table.reduce((width, row) => Math.max(width, row[column].length), 0));
  return table.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

const purposeOf = (node: Node | null): string => (node ? (node.fused ?? [node.op.name]).join(" + ") : "a result");

/** The kernel calls of a program, what each stands for, and its memory. */
export function explainProgram({ steps, arenaBytes }: Program, constantBytes: number): string {
  const rows = steps.map(({ kernel, args: [first], node }) => [
    kernel,
    first instanceof Tensor ? `${first.dtype} ${formatShape(first.shape)}` : "",
    purposeOf(node),
  ]);
  const summary = `${steps.length} steps in one native call; arena ${megabytes(arenaBytes)}; weights ${megabytes(constantBytes)}`;
  return [...formatTable(rows), summary].join("\n");
}

/** The operations of a graph that is replayed, and why it is. */
export function explainReplay({ nodes }: Graph, reason: string, constantBytes: number): string {
  const rows = nodes.map((node) => {
    const [first] = node.outputs;
    return [node.op.name, first ? `${first.dtype} ${formatShape(first.shape)}` : "", purposeOf(node)];
  });
  const summary = `${nodes.length} steps replayed one by one, since ${reason}; no arena; weights ${megabytes(constantBytes)}`;
  return [...formatTable(rows), summary].join("\n");
}
