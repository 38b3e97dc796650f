import { grad, randn, type Tensor } from "@x/core";
import { conv2d, linear } from "@x/nn/functional";
import { LAYERS } from "../harness/suites.js";
import { pytorch, type Run, type Workload } from "../harness/workload.js";
import { CONVOLUTIONS, type ConvolutionShape, DENSE_LAYERS } from "../shared/layer-shapes.js";

const TARGET = { target: 0.8 };

function bothWays(forward: () => Tensor, leaves: Tensor[], gradient: Tensor): Run {
  for (const leaf of leaves) leaf.requiresGrad_();
  return () => {
    const output = forward();
    return [output, ...(grad(output, leaves, { gradient }) as Tensor[])];
  };
}

function convolution([
  network,
  batch,
  side,
  channels,
  filters,
  kernel,
  stride = 1,
  groups = 1,
]: ConvolutionShape): Workload {
  const options = { stride, padding: kernel === stride ? 0 : (kernel - 1) / 2, groups };
  const kind = `${kernel}×${kernel}${groups > 1 ? " depthwise" : ""}${stride > 1 ? `, stride ${stride}` : ""}`;
  // Nobody needs the gradient of the pictures.
  const isFirst = channels === 3;
  return {
    name: `layer/${network.toLowerCase()}/${channels}-${filters}-k${kernel}s${stride}-${batch}x${side}`,
    title: `${network}: ${kind}, ${channels}→${filters} at ${side}², batch ${batch}`,
    suite: LAYERS,
    peers: [pytorch("layers.convolution", TARGET)],
    setup() {
      const x = randn([batch, channels, side, side]);
      const weight = randn([filters, channels / groups, kernel, kernel]);
      const gradient = randn([batch, filters, side / stride, side / stride]);
      return {
        inputs: { x, weight, gradient, options, isFirst },
        run: bothWays(() => conv2d(x, weight, options), isFirst ? [weight] : [x, weight], gradient),
      };
    },
  };
}

function dense([network, tokens, inputs, outputs]: (typeof DENSE_LAYERS)[number]): Workload {
  return {
    name: `layer/${network.toLowerCase()}/${inputs}-${outputs}-${tokens}`,
    title: `${network}: dense, ${inputs}→${outputs}, ${tokens} tokens`,
    suite: LAYERS,
    peers: [pytorch("layers.dense", TARGET)],
    setup() {
      const x = randn([tokens, inputs]);
      const weight = randn([outputs, inputs]);
      const gradient = randn([tokens, outputs]);
      return { inputs: { x, weight, gradient }, run: bothWays(() => linear(x, weight), [x, weight], gradient) };
    },
  };
}

export default [...CONVOLUTIONS.map(convolution), ...DENSE_LAYERS.map(dense)] satisfies Workload[];
