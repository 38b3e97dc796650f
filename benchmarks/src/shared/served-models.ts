// The networks whose inference is measured, each in evaluation mode.
import { noGrad, randn, type Shape } from "@x/core";
import { BatchNorm2d, type Layer, Linear, ReLU, Sequential, TransformerEncoder, TransformerEncoderLayer } from "@x/nn";
import { mobilenetV2, resnet18 } from "@x/nn/models";

/** A network, the shape of one sample, and the least speed beside each peer at a batch of 1. */
export interface ServedModel {
  title: string;
  build(): Layer;
  sample: Shape;
  target: number;
}

/** With the moments of one batch, since the initial ones let a deep network's activations fade to nothing. */
function calibrated(model: Layer): Layer {
  for (const module of model.modules()) if (module instanceof BatchNorm2d) Object.assign(module, { momentum: 1 });
  noGrad(() => model.forward(randn([2, 3, 224, 224])));
  return model.eval();
}

function encoder(): Layer {
  const layer = new TransformerEncoderLayer(384, 12, { dimFeedforward: 1536, activation: "gelu", batchFirst: true });
  return new TransformerEncoder(layer, 6).eval();
}

function mlp(): Layer {
  return new Sequential(new Linear(64, 128), new ReLU(), new Linear(128, 128), new ReLU(), new Linear(128, 10)).eval();
}

/** By the name of each one's twin in `pytorch/inference.py`. */
export const SERVED_MODELS = {
  resnet18: { title: "ResNet-18, 224×224", build: () => calibrated(resnet18()), sample: [3, 224, 224], target: 1.3 },
  mobilenet: {
    title: "MobileNetV2, 224×224",
    build: () => calibrated(mobilenetV2()),
    sample: [3, 224, 224],
    target: 1,
  },
  encoder: { title: "encoder of 6 layers, width 384, 128 tokens", build: encoder, sample: [128, 384], target: 1 },
  mlp: { title: "MLP 64→128→128→10", build: mlp, sample: [64], target: 2 },
} satisfies Record<string, ServedModel>;
