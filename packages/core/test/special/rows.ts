// biome-ignore-all lint/performance/noDynamicNamespaceImportAccess: the tables name the functions.
import { cdist, type Tensor } from "@x/core";
import * as special from "@x/core/special";
import type { OpRow } from "../op-table.js";

const POSITIVE: [number, number] = [0.3, 3];
const POINTS = [
  [2, 3, 4],
  [2, 4],
];

function methods(names: string, domain?: [number, number]): OpRow[] {
  return names.split(" ").map((name) => ({ name, run: (x) => x[name](), domain }));
}

function functions(names: string, domain?: [number, number]): OpRow[] {
  return names.split(" ").map((name) => ({ name: `${name} ${domain ?? ""}`, run: (x) => special[name](x), domain }));
}

/** The rows of the special functions, and of the distances. */
export const SPECIAL_ROWS: OpRow[] = [
  ...methods("lgamma digamma", POSITIVE),
  ...methods("lgamma digamma", [-2.8, -2.2]),
  ...methods("erfinv", [-0.9, 0.9]),
  ...methods("i0 sinc"),
  ...functions("erfcx ndtr logNdtr i0e i1 i1e"),
  ...functions("sinc i1 i1e", [-0.12, 0.12]),
  ...functions("logNdtr", [-60, 45]),
  ...functions("ndtri entr", [0.1, 0.9]),
  { name: "polygamma", run: (x) => x.polygamma(2), domain: [0.8, 3] },
  { name: "mvlgamma", run: (x) => x.mvlgamma(3), domain: [1.3, 4] },
  { name: "xlogy", run: (x, y) => x.xlogy(y), domain: POSITIVE },
  { name: "xlogy numbers", run: (x) => special.xlogy(2, x).add(x.xlogy(3)), domain: POSITIVE },
  { name: "xlog1py", run: (x, y) => special.xlog1py(x, y), domain: [-0.7, 2] },
  { name: "zeta", run: (q) => special.zeta(2.5, q), domain: POSITIVE },
  { name: "igamma", run: (x) => special.gammainc(1.7, x), domain: POSITIVE },
  { name: "igammac", run: (x) => x.detach().gt(0).to("float64").mul(0.6).igammac(x), domain: POSITIVE },
  ...[0.5, 1, 2, 3, Infinity].map((p) => ({
    name: `cdist ${p}`,
    run: (x: Tensor, y: Tensor) => cdist(x, y, { p }),
    shapes: POINTS,
  })),
  { name: "cdist product", run: (x, y) => cdist(x, y, { computeMode: "use_mm_for_euclid_dist" }), shapes: POINTS },
];
