import { arange, grad, randint, randn, type Tensor } from "@x/core";
import { Embedding, LayerNorm, Linear, LSTM, Module, TransformerEncoder, TransformerEncoderLayer } from "@x/nn";
import { scaledDotProductAttention } from "@x/nn/functional";
import type { Prepared, Workload } from "../harness/workload.js";
import { besidePyTorch } from "../shared/networks.js";
import { classifierStep, trainer } from "../shared/training.js";

const VOCABULARY = 256;
const CONTEXT = 256;
const WIDTH = 192;

class Gpt extends Module {
  tokens = new Embedding(VOCABULARY, WIDTH);
  positions = new Embedding(CONTEXT, WIDTH);
  blocks = new TransformerEncoder(
    () =>
      new TransformerEncoderLayer(WIDTH, 6, {
        dimFeedforward: 4 * WIDTH,
        dropout: 0,
        activation: "gelu",
        batchFirst: true,
        normFirst: true,
      }),
    3,
    { norm: new LayerNorm(WIDTH) },
  );
  head = new Linear(WIDTH, VOCABULARY);

  forward(ids: Tensor): Tensor {
    const embedded = this.tokens.forward(ids).add(this.positions.forward(arange(CONTEXT)));
    return this.head.forward(this.blocks.forward(embedded, { isCausal: true })).flatten({ endDim: 1 });
  }
}

function gptStep(): Prepared {
  const model = new Gpt();
  const x = randint(0, VOCABULARY, [4, CONTEXT]);
  const targets = randint(0, VOCABULARY, [4 * CONTEXT]);
  const step = trainer(model);
  return { inputs: { state: model.stateDict(), x, targets }, run: () => step(x, targets) };
}

class SequenceClassifier extends Module {
  lstm = new LSTM(64, 256, { batchFirst: true });
  head = new Linear(256, 10);

  forward(sequences: Tensor): Tensor {
    return this.head.forward(this.lstm.forward(sequences)[0].mean(1));
  }
}

function causalAttention(): Prepared {
  const [query, key, value, gradient] = Array.from({ length: 4 }, () => randn([1, 8, 2048, 64]));
  const leaves = [query, key, value].map((input) => input.requiresGrad_());
  return {
    inputs: { query, key, value, gradient },
    run: () => grad(scaledDotProductAttention(query, key, value, { isCausal: true }), leaves, { gradient }) as Tensor[],
  };
}

export default [
  {
    name: "network/gpt",
    title: "GPT: 3 layers, width 192, 6 heads, 4×256 tokens",
    setup: gptStep,
    ...besidePyTorch("sequence_networks.gpt_step", { target: 1, tolerance: 1e-5 }),
  },
  {
    name: "network/lstm",
    title: "LSTM 64→256, batch 32, 100 steps",
    setup: () => classifierStep(new SequenceClassifier(), [32, 100, 64]),
    ...besidePyTorch("sequence_networks.lstm_step", { target: 1, tolerance: 1e-5 }),
  },
  {
    name: "network/attention",
    title: "causal attention, 8 heads × 2,048 × 64, forward and backward",
    setup: causalAttention,
    ...besidePyTorch("sequence_networks.causal_attention", { target: 1.2 }),
  },
] satisfies Workload[];
