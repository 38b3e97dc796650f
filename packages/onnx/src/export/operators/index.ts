import type { RuleTable } from "../rule.js";
import { ACTIVATIONS } from "./activations.js";
import { ELEMENTWISE } from "./elementwise.js";
import { INDEXING } from "./indexing.js";
import { LAYERS } from "./layers.js";
import { RECURRENT } from "./recurrent.js";
import { REDUCTION } from "./reduction.js";
import { SPARSE } from "./sparse.js";
import { SPECIAL } from "./special.js";
import { VIEWS } from "./views.js";

/** Every operation that has a form of its own in ONNX. Any other is exported through its `decompose`. */
export const RULES: RuleTable = {
  ...ACTIVATIONS,
  ...ELEMENTWISE,
  ...INDEXING,
  ...LAYERS,
  ...RECURRENT,
  ...REDUCTION,
  ...SPARSE,
  ...SPECIAL,
  ...VIEWS,
};
