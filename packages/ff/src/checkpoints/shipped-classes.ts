// The names that checkpoints give to the classes of `@x/ff` and `@x/nn`.
import { Catalog } from "@x/core/internal";
import * as nn from "@x/nn";
import * as optim from "@x/nn/optim";
import { FFConv2d } from "../layers/conv.js";
import { FFLinear } from "../layers/linear.js";
import { MonoForwardLayer } from "../layers/mono-forward.js";
import { MonoForwardConv2d } from "../layers/mono-forward-conv.js";
import { FFRecurrentLayer } from "../layers/recurrent.js";
import { FFConvNet } from "../networks/conv-net.js";
import { FFNet } from "../networks/ff-net.js";
import { FFC } from "../networks/ffc.js";
import { FFRNN } from "../networks/ffrnn.js";
import { MonoForwardNet } from "../networks/mono-forward-net.js";

/** The modules that a file may name. It can make nothing else run, not even what `registerModule` has added. */
export const shippedModules = new Catalog<nn.Module>({ kind: "Module", base: nn.Module });
shippedModules.registerExports(nn);
shippedModules.registerExports({ FFConv2d, FFLinear, FFRecurrentLayer, MonoForwardConv2d, MonoForwardLayer });
shippedModules.registerExports({ FFC, FFConvNet, FFNet, FFRNN, MonoForwardNet });

const optimizerNames = new Map<unknown, string>(Object.entries(optim).map(([name, type]) => [type, name]));

/** The name under which an optimizer's class is exported. A class of the user's own has only its `name`. */
export function optimizerName(optimizer: optim.Optimizer): string {
  return optimizerNames.get(optimizer.constructor) ?? optimizer.constructor.name;
}
