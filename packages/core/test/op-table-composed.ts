// The rows of the operations that are composed of others.
import * as core from "@x/core";
import { type Tensor, tensor } from "@x/core";
import type { OpRow } from "./op-table.js";

const byName = { ...core };
const index = (values: unknown): Tensor => tensor(values as number[], { dtype: "int64" });
const integers = (x: Tensor): Tensor => x.mul(9).to("int32");
const withNans = (x: Tensor): Tensor => x.maskedFill(tensor([false, true, false, false]), NaN);
const REPEATS = [0, 2, 0, 0, 1, 1, 2, 1];
const CUBE = [2, 3, 4];
const MATRIX = [3, 4];

const row = (name: string, run: OpRow["run"], ...shapes: number[][]): OpRow => ({
  name,
  run,
  shapes: shapes.length > 0 ? shapes : undefined,
});
const discrete = (name: string, run: OpRow["run"]): OpRow => ({ name, run, discrete: true });
const each = (names: string, make: (name: string) => OpRow | OpRow[]): OpRow[] => names.split(" ").flatMap(make);

/** A method that writes, and its twin on a view of a copy. */
function writing(name: string, args: (y: Tensor) => unknown[], shape: number[], variant = ""): OpRow[] {
  const inPlace = (x: Tensor, y: Tensor): Tensor => {
    const base = core.stack([x, x], 1);
    base.select(1, 1)[`${name}_`](...args(y));
    return base;
  };
  return [
    row(`${name} ${variant}`, (x, y) => x[name](...args(y)), MATRIX, shape),
    row(`${name}_ ${variant}`, inPlace, MATRIX, shape),
  ];
}

const SELECTION: OpRow[] = [
  row("index views", (x) => x.index(1, null, "...", "1::2"), CUBE),
  row("index backward", (x) => x.index("::-1", [2, 0, 2], "2::-2"), CUBE),
  row("index apart", (x) => x.index([1, 0, 1], ":", [[3], [-1]]), CUBE),
  row("index mask", (x, y) => x.index(y.gt(0)), CUBE, [2, 3]),
  ...writing("indexPut", (y) => [["::-2", "1:"], y], [3], "slices"),
  ...writing(
    "indexPut",
    (y) => [
      [
        [2, 0],
        [1, -1],
      ],
      y,
    ],
    [2],
    "pairs",
  ),
  ...writing("indexPut", (y) => [[[2, 0, 2]], y, { accumulate: true }], [4], "accumulating"),
  ...writing("indexPut", (y) => [[[true, false, true]], y.sum()], [2], "mask"),
  ...writing("indexCopy", (y) => [1, index([3, 0]), y], [3, 2]),
  ...writing("indexFill", (y) => [1, index([3, 0, -1]), y.sum()], [2]),
  ...writing("maskedScatter", (y) => [tensor([true, false, true, false]), y], [7]),
  ...each("sum prod mean amax amin", (reduce) =>
    [true, false].flatMap((includeSelf) => [
      ...writing(
        "scatterReduce",
        (y) => [1, index(REPEATS).view([2, 4]), y, reduce, { includeSelf }],
        [2, 5],
        `${reduce} ${includeSelf}`,
      ),
      row(`indexReduce ${reduce} ${includeSelf}`, (x, y) =>
        x.indexReduce(0, index([2, 0, 2]), y, reduce, { includeSelf }),
      ),
    ]),
  ),
  row("take", (x) => x.take(index([[11, 0, -1]]))),
  row("put", (x, y) => x.put(index([11, 0, -1]), y, { accumulate: true }), MATRIX, [3]),
  row("takeAlongDim", (x) => x.takeAlongDim(index([[3, 0, 3]]), 1)),
  discrete("searchsorted", (x, y) => core.searchsorted(x, y, { sorter: x.argsort() })),
  discrete("bucketize", (x) => core.bucketize(x, tensor([-1, 0, 1]))),
  discrete("isin", (x, y) => core.isin(integers(x), integers(y))),
  discrete("uniqueConsecutive", (x) => x.gt(0).uniqueConsecutive({ returnCounts: true })),
];

const ARRANGEMENT: OpRow[] = [
  ...each("hstack vstack dstack columnStack", (name) => row(name, (x, y) => byName[name]([x, y]))),
  ...each("blockDiag cartesianProd broadcastTensors", (name) => row(name, (x, y) => byName[name](x, y), [3], [1])),
  row("meshgrid", (x, y) => core.meshgrid([x, y], { indexing: "xy" }), [3], [2]),
  row("broadcastTo", (x) => x.broadcastTo(CUBE)),
  ...each("expandAs reshapeAs viewAs", (name) => row(name, (x) => x[name](core.zeros([1, 3, 4])))),
  row("tile", (x) => x.tile([2])),
  row("rot90", (x) => x.rot90({ k: -1, dims: [2, 0] }), CUBE),
  row("diagEmbed", (x) => x.diagEmbed({ offset: -1, dim1: 2, dim2: 0 })),
  row("tensorSplit", (x) => [...x.tensorSplit(3, 1), ...x.tensorSplit([2, 1])]),
];

const ELEMENTWISE: OpRow[] = [
  ...each("deg2rad rad2deg", (name) => row(name, (x) => x[name]())),
  ...each("copysign fmax fmin", (name) => row(name, (x, y) => x[name](y), MATRIX, [4])),
  { ...row("floorDivide", (x, y) => x.floorDivide(y)), domain: [0.3, 3] },
  ...each("isposinf isneginf signbit argwhere countNonzero histc", (name) => discrete(name, (x) => x[name]())),
  ...each("gcd lcm heaviside bitwiseLeftShift bitwiseRightShift", (name) =>
    discrete(name, (x, y) => integers(x)[name](integers(y))),
  ),
];

const FACTORS = { beta: 0.5, alpha: -2 };

const PRODUCTS: OpRow[] = [
  row("addmm", (x, a, b) => x.addmm(a, b, FACTORS), [2], MATRIX, [4, 2]),
  row("addmv", (x, a, b) => x.addmv(a, b, FACTORS), [3], MATRIX, [4]),
  row("addr", (x, a, b) => x.addr(a, b, FACTORS), MATRIX, [3], [4]),
  ...each("addbmm baddbmm", (name) => row(name, (x, a, b) => x[name](a, b, FACTORS), [3, 2], CUBE, [2, 4, 2])),
  ...each("mv inner kron", (name) => row(name, (x, y) => x[name](y), MATRIX, [4])),
  row("cross", (x, y) => x.cross(y), MATRIX, [3, 1]),
  row(
    "tensordot",
    (x, y) =>
      core.tensordot(x, y, {
        dims: [
          [2, 0],
          [0, 1],
        ],
      }),
    CUBE,
    [4, 2, 2],
  ),
];

const REDUCTIONS: OpRow[] = [
  ...each("trace cov corrcoef aminmax mode diff", (name) => row(name, (x) => x[name]())),
  ...each("cummax cummin logcumsumexp", (name) => row(name, (x) => x[name](1), [2, 5, 2])),
  ...each("nansum nanmean nanmedian", (name) => [
    row(name, (x) => withNans(x)[name]()),
    row(`${name} along`, (x) => withNans(x)[name](1)),
  ]),
  row("nanquantile", (x) => withNans(x).nanquantile(0.3, 1)),
  row("kthvalue", (x) => x.kthvalue(2, 0)),
  row("cov weighted", (x, y) => x.cov({ fweights: index([1, 3, 2, 1]), aweights: y.exp() }), MATRIX, [4]),
  row("diff twice", (x, y) => x.diff({ n: 2, dim: 0, prepend: y })),
  row("dist", (x, y) => x.dist(y, { p: 3 })),
  row("norm nuclear", (x) => x.norm({ p: "nuc", dim: [2, 0], keepdim: true }), CUBE),
  row("renorm", (x) => x.renorm(2, 0, 2.2)),
  ...each("varMean stdMean", (name) => row(name, (x) => byName[name](x, 1))),
  ...each("trapezoid cumulativeTrapezoid", (name) => row(name, (y, x) => byName[name](y, { x, dim: 0 }), MATRIX, [3])),
];

export const COMPOSED_ROWS: OpRow[] = [...SELECTION, ...ARRANGEMENT, ...ELEMENTWISE, ...PRODUCTS, ...REDUCTIONS];
