import { cat, eye, randint, randn } from "@x/core";
import { FFLinear, FFNet, FFRNN, TryAllClasses } from "@x/ff";
import { pytorch, type Workload } from "../harness/workload.js";

// The sizes and settings of FFLib's examples.
const [BATCH, PIXELS, CLASSES, UNITS] = [128, 784, 10, 2000];
const SETTINGS = { threshold: 20, lr: 0.02 };

function examples(batch: number = BATCH) {
  const positive = eye(CLASSES).indexSelect(0, randint(0, CLASSES, [batch]));
  return { x: randn([batch, PIXELS]), positive, negative: positive.roll(1, 1) };
}

function denseNet(): FFNet {
  return new FFNet(
    [PIXELS + CLASSES, UNITS].map((inputs) => new FFLinear(inputs, UNITS, SETTINGS.threshold, SETTINGS.lr)),
  );
}

export default [
  {
    name: "ff/step",
    title: "Forward-Forward step, 794→2000→2000, batch 128",
    peers: [
      pytorch("forward_forward.step", { target: 1 }),
      { ...pytorch("forward_forward.plain_step", { target: 2 }), name: "PyTorch, plain" },
    ],
    setup() {
      const [net, { x, positive, negative }] = [denseNet(), examples()];
      const [good, bad] = [cat([x, positive], 1), cat([x, negative], 1)];
      return { inputs: { state: net.stateDict(), good, bad, ...SETTINGS }, run: () => net.runTrainCombined(good, bad) };
    },
  },
  {
    name: "ff/recurrent-step",
    title: "FFRNN step of 10 frames, 784→2000⇄2000←10, batch 128",
    peers: [pytorch("forward_forward.recurrent_step", { target: 1 })],
    setup() {
      const { threshold, lr } = SETTINGS;
      const net = FFRNN.fromDimensions([PIXELS, UNITS, UNITS, CLASSES], { lossThreshold: threshold, lr });
      const { x, positive, negative } = examples();
      return {
        inputs: {
          state: net.stateDict(),
          x,
          positive,
          negative,
          frames: net.kTrain,
          beta: net.layers[0].beta,
          ...SETTINGS,
        },
        run: () => net.runTrain(x, positive, x, negative),
      };
    },
  },
  {
    name: "ff/try-all",
    title: "try-all probe, 794→2000→2000, 256 images, 10 classes",
    peers: [pytorch("forward_forward.try_all", { target: 1 })],
    setup() {
      const [net, { x }] = [denseNet(), examples(256)];
      // Fresh weights give so little goodness that every class would round to the same score, right or wrong.
      for (const { weight } of net.layers) weight.detach().mul_(20 * Math.sqrt(weight.shape[1]));
      const probe = new TryAllClasses(net, CLASSES);
      return {
        inputs: { state: net.stateDict(), x, classes: CLASSES, threshold: SETTINGS.threshold },
        run: () => probe.classGoodness(x),
      };
    },
  },
] satisfies Workload[];
