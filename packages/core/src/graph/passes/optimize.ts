import type { ConstantLoan } from "../constant-store.js";
import type { Graph } from "../graph.js";
import { dropDeadValues } from "../graph.js";
import { keepChannelsLast } from "./channels-last.js";
import { dropCopies } from "./drop-copies.js";
import { foldBatchNorms } from "./fold-batch-norms.js";
import { foldConstants } from "./fold-constants.js";
import { fuseElementChains } from "./fuse-element-chains.js";
import { fuseEpilogues } from "./fuse-epilogues.js";
import { packProducts } from "./pack-products.js";

const PASSES = [
  dropDeadValues,
  dropCopies,
  foldBatchNorms,
  keepChannelsLast,
  packProducts,
  fuseEpilogues,
  fuseElementChains,
];

/** A faster graph with the same outputs. Its constants are on `loan`. */
export function optimize(graph: Graph, loan: ConstantLoan): Graph {
  return foldConstants(
    PASSES.reduce((result, pass) => pass(result), graph),
    loan,
  );
}
