// Lets configurations name every module of this package, as it is exported.
import * as encoders from "./layers/encoders/index.js";
import * as layers from "./layers/index.js";
import * as sparse from "./layers/sparse/index.js";
import * as losses from "./losses/index.js";
import { ModuleList, Sequential } from "./module/containers.js";
import { DistributedDataParallel } from "./module/data-parallel.js";
import { modules } from "./module/setup.js";

const containers = { DistributedDataParallel, ModuleList, Sequential };

// The two abstract classes are exported only to be extended.
const { BaseAlphaActivation, BaseRelativeIndicator, ...concrete } = {
  ...encoders,
  ...layers,
  ...losses,
  ...sparse,
  ...containers,
};

modules.registerExports(concrete);
