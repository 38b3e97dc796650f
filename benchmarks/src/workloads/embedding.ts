import { randint } from "@x/core";
import { Embedding } from "@x/nn";
import { SparseAdam } from "@x/nn/optim";
import { pytorch, type Workload } from "../harness/workload.js";

const ROWS = 1_000_000;

export default [
  {
    name: "embedding/sparse-step",
    title: "a SparseAdam step on 1,024 of a million rows of 32",
    peers: [pytorch("embedding.sparse_step")],
    setup() {
      const table = new Embedding(ROWS, 32, { sparse: true });
      const optimizer = new SparseAdam(table.parameters());
      const indices = randint(0, ROWS, [1024]);
      return {
        inputs: { weight: table.weight.detach(), indices },
        run() {
          optimizer.zeroGrad();
          const loss = table.forward(indices).square().mean();
          loss.backward();
          optimizer.step();
          return loss.detach();
        },
      };
    },
  },
] satisfies Workload[];
