import { pytorch, type Workload } from "../harness/workload.js";
import { matmul, SQUARE_MATMUL } from "../shared/products.js";
import { tfjs } from "../shared/tfjs.js";

const peers = [pytorch("matmul.product", { target: 0.8 })];

export default [
  {
    name: "matmul/1024",
    title: "matmul, 1024²",
    ...SQUARE_MATMUL,
    peers: [
      pytorch("matmul.product", { target: 1 }),
      tfjs((tf, convert) => {
        const [a, b] = Object.values(SQUARE_MATMUL.draw()).map(convert);
        return () => tf.matMul(a, b);
      }),
    ],
  },
  {
    name: "matmul/batch-1",
    title: "matmul, 1×2048 by 2048²",
    setup: matmul([1, 2048], [2048, 2048]).setup,
    bytes: 4 * 2048 ** 2,
    peers,
  },
  { name: "matmul/batch-8", title: "matmul, 8×2048 by 2048²", ...matmul([8, 2048], [2048, 2048]), peers },
  { name: "matmul/batched", title: "64 matmuls, 128×64 by 64×128", ...matmul([64, 128, 64], [64, 64, 128]), peers },
  { name: "matmul/float64", title: "matmul, 1024², float64", ...matmul([1024, 1024], [1024, 1024], "float64"), peers },
] satisfies Workload[];
