import type { Tensor4D } from "@tensorflow/tfjs-core";
import { pytorch, type Workload } from "../harness/workload.js";
import { CONVOLUTION_3X3 } from "../shared/products.js";
import { tfjs } from "../shared/tfjs.js";

const channelsLastTfjs = tfjs(
  (tf, convert) => {
    const { x, weight } = CONVOLUTION_3X3.draw();
    const [images, filters] = [x.permute([0, 2, 3, 1]), weight.permute([2, 3, 1, 0])].map(convert) as Tensor4D[];
    return () => tf.conv2d(images, filters, 1, "same");
  },
  (output) => output.permute([0, 3, 1, 2]),
);

export default [
  {
    name: "conv/3x3",
    title: "3×3 convolution, 32→32 channels",
    ...CONVOLUTION_3X3,
    peers: [pytorch("convolution.forward", { target: 1 }), channelsLastTfjs],
  },
] satisfies Workload[];
