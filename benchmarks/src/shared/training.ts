import { randint, randn, type Shape, type Tensor } from "@x/core";
import { AvgPool2d, Conv2d, Flatten, type Layer, Linear, ReLU, Sequential } from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { AdamW } from "@x/nn/optim";
import type { Prepared } from "../harness/workload.js";

/** A function that makes one AdamW step on cross entropy, and gives the loss before it. */
export function trainer(model: Layer): (x: Tensor, targets: Tensor) => number {
  const optimizer = new AdamW(model.parameters());
  return (x, targets) => {
    optimizer.zeroGrad();
    const loss = crossEntropy(model.forward(x), targets);
    loss.backward();
    optimizer.step();
    return Number(loss.item());
  };
}

/** A network with one hidden layer and ten classes. */
export function perceptron(features: number, hidden: number): Sequential {
  return new Sequential(new Flatten(), new Linear(features, hidden), new ReLU(), new Linear(hidden, 10));
}

/** LeNet for images of 3×32×32. */
export function lenet(): Sequential {
  return new Sequential(
    ...[new Conv2d(3, 6, 5), new ReLU(), new AvgPool2d(2)],
    ...[new Conv2d(6, 16, 5), new ReLU(), new AvgPool2d(2)],
    ...[new Flatten(), new Linear(400, 120), new ReLU(), new Linear(120, 84), new ReLU(), new Linear(84, 10)],
  );
}

/** A training step of a classifier with ten classes, on one batch of random images. */
export function classifierStep(model: Layer, shape: Shape): Prepared {
  const x = randn(shape);
  const targets = randint(0, 10, [shape[0]]);
  const step = trainer(model);
  return { inputs: { state: model.stateDict(), x, targets }, run: () => step(x, targets) };
}

/** A training step of LeNet on 128 images. */
export function lenetStep(): Prepared {
  return classifierStep(lenet(), [128, 3, 32, 32]);
}
