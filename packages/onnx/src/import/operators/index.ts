import type { OperatorTable } from "../operator.js";
import { ACTIVATIONS } from "./activations.js";
import { CONVOLUTION } from "./convolution.js";
import { CREATION } from "./creation.js";
import { ELEMENTWISE } from "./elementwise.js";
import { INDEXING } from "./indexing.js";
import { NORMALIZATION } from "./normalization.js";
import { POOLING } from "./pooling.js";
import { PRODUCT } from "./product.js";
import { RECURRENT } from "./recurrent.js";
import { REDUCTION } from "./reduction.js";
import { RESIZING } from "./resizing.js";
import { VIEWS } from "./views.js";

/** Every operator that can be imported, but for `If`, whose branches become steps of the program. */
export const OPERATORS: OperatorTable = {
  ...ACTIVATIONS,
  ...CONVOLUTION,
  ...CREATION,
  ...ELEMENTWISE,
  ...INDEXING,
  ...NORMALIZATION,
  ...POOLING,
  ...PRODUCT,
  ...RECURRENT,
  ...REDUCTION,
  ...RESIZING,
  ...VIEWS,
};
