// Gives `Tensor` its methods. Each module below exports functions that take the tensor as `this`, and nothing else.

import { describe } from "../checks/options.js";
import * as layout from "../ops/arrangement/layout.js";
import * as binary from "../ops/elementwise/binary.js";
import * as compare from "../ops/elementwise/compare.js";
import * as composed from "../ops/elementwise/composed.js";
import * as convert from "../ops/elementwise/convert.js";
import * as inPlace from "../ops/elementwise/in-place.js";
import * as integers from "../ops/elementwise/integers.js";
import * as special from "../ops/elementwise/special.js";
import * as ternary from "../ops/elementwise/ternary.js";
import * as unary from "../ops/elementwise/unary.js";
import * as counting from "../ops/indexing/counting.js";
import * as entries from "../ops/indexing/entries.js";
import * as indexing from "../ops/indexing/gather-scatter.js";
import * as masking from "../ops/indexing/masking.js";
import * as rearrange from "../ops/indexing/rearrange.js";
import * as sorting from "../ops/indexing/sorting.js";
import * as linalg from "../ops/linalg/methods.js";
import * as softmax from "../ops/normalization/softmax.js";
import * as addedProducts from "../ops/product/added-products.js";
import * as matmul from "../ops/product/matmul.js";
import * as vectorProducts from "../ops/product/vector-products.js";
import * as randomFill from "../ops/random/sampling.js";
import * as covariance from "../ops/reduction/covariance.js";
import * as extrema from "../ops/reduction/extrema.js";
import * as orderStatistics from "../ops/reduction/order-statistics.js";
import * as running from "../ops/reduction/running.js";
import * as scan from "../ops/reduction/scan.js";
import * as statistics from "../ops/reduction/statistics.js";
import * as summaries from "../ops/reduction/summaries.js";
import * as reduce from "../ops/reduction/totals.js";
import * as placing from "../ops/selection/placing.js";
import * as scatterReduce from "../ops/selection/scatter-reduce.js";
import * as subscript from "../ops/selection/subscript.js";
import * as reshape from "../ops/views/reshape.js";
import * as slicing from "../ops/views/slicing.js";
import { Tensor } from "../tensor/tensor.js";
import * as autograd from "./autograd.js";
import { type Protocols, protocols } from "./protocols.js";
import * as values from "./values.js";

type Methods = typeof addedProducts &
  typeof autograd &
  typeof binary &
  typeof compare &
  typeof composed &
  typeof convert &
  typeof counting &
  typeof covariance &
  typeof entries &
  typeof extrema &
  typeof indexing &
  typeof inPlace &
  typeof integers &
  typeof layout &
  typeof linalg &
  typeof masking &
  typeof matmul &
  typeof orderStatistics &
  typeof placing &
  typeof randomFill &
  typeof rearrange &
  typeof reduce &
  typeof reshape &
  typeof running &
  typeof scan &
  typeof scatterReduce &
  typeof slicing &
  typeof softmax &
  typeof sorting &
  typeof special &
  typeof statistics &
  typeof subscript &
  typeof summaries &
  typeof ternary &
  typeof unary &
  typeof values &
  typeof vectorProducts;

declare module "../tensor/tensor.js" {
  interface Tensor extends Methods, Protocols {}
}

const methods: Methods = {
  ...addedProducts,
  ...autograd,
  ...binary,
  ...compare,
  ...composed,
  ...convert,
  ...counting,
  ...covariance,
  ...entries,
  ...extrema,
  ...indexing,
  ...inPlace,
  ...integers,
  ...layout,
  ...linalg,
  ...masking,
  ...matmul,
  ...orderStatistics,
  ...placing,
  ...randomFill,
  ...rearrange,
  ...reduce,
  ...reshape,
  ...running,
  ...scan,
  ...scatterReduce,
  ...slicing,
  ...softmax,
  ...sorting,
  ...special,
  ...statistics,
  ...subscript,
  ...summaries,
  ...ternary,
  ...unary,
  ...values,
  ...vectorProducts,
};

type Method = (this: Tensor, ...args: unknown[]) => unknown;

/** JavaScript drops surplus arguments, so PyTorch's `x.sum(1, true)` would give a wrong shape without a word. */
function refusingSurplus(name: string, method: Method): Method {
  if (name === "index") return method;
  // `length` leaves out a parameter that has a default value.
  const most = name === "requiresGrad_" ? 1 : method.length;
  const guarded: Method = function (...args) {
    if (args.length <= most) return method.apply(this, args);
    const expected = most === 0 ? "no arguments" : `at most ${most}, with all optional ones in one object`;
    throw new TypeError(`${name}: too many arguments, from ${describe(args[most])} on; expected ${expected}`);
  };
  return Object.defineProperties(guarded, { name: { value: name }, length: { value: most } });
}

const guarded = Object.entries(methods).map(
  ([name, method]) => [name, refusingSurplus(name, method as Method)] as const,
);

for (const [name, value] of guarded) {
  Object.defineProperty(Tensor.prototype, name, { value, writable: true, configurable: true });
}
Object.defineProperties(Tensor.prototype, protocols);
