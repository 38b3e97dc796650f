import { Dropout } from "@x/nn";
import { mobilenetV2 } from "@x/nn/models";
import type { Prepared, Workload } from "../harness/workload.js";
import { besidePyTorch } from "../shared/networks.js";
import { resnet20 } from "../shared/resnet20.js";
import { classifierStep, lenetStep } from "../shared/training.js";

function mobilenetStep(): Prepared {
  const model = mobilenetV2({ numClasses: 10 });
  // The two sides would drop different features.
  for (const module of model.modules()) if (module instanceof Dropout) module.eval();
  return classifierStep(model, [8, 3, 96, 96]);
}

export default [
  {
    name: "network/resnet-20",
    title: "ResNet-20, batch 32, 32×32",
    setup: () => classifierStep(resnet20(), [32, 3, 32, 32]),
    // Adam's first step follows only the sign of each gradient, which rounding decides for those near zero.
    ...besidePyTorch("image_networks.resnet20_step", { target: 1.2, tolerance: 1e-3 }),
  },
  {
    name: "network/mobilenet-v2",
    title: "MobileNetV2, batch 8, 96×96",
    setup: mobilenetStep,
    ...besidePyTorch("image_networks.mobilenet_v2_step", { target: 1, tolerance: 5e-3 }),
  },
  {
    name: "network/lenet",
    title: "LeNet, batch 128, 32×32",
    setup: lenetStep,
    // One step moves the loss by about a thousandth, which the default tolerance would barely see.
    ...besidePyTorch("image_networks.lenet_step", { target: 1.2, tolerance: 1e-5 }),
  },
] satisfies Workload[];
