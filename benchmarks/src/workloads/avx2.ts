// Most processors lack AVX-512, so a machine that has it measures the narrower kernels too.
import { backendInfo } from "@x/core";
import type { Workload } from "../harness/workload.js";
import { CONVOLUTION_3X3, SQUARE_MATMUL } from "../shared/products.js";

const avx2 = {
  env: { X_ISA: "avx2" },
  shareTarget: 0.7,
  unavailable: () => (["avx2", "avx512"].includes(backendInfo().isa) ? undefined : "it needs AVX2"),
};

export default [
  { name: "avx2/matmul", title: "matmul, 1024², AVX2", ...SQUARE_MATMUL, ...avx2 },
  { name: "avx2/conv", title: "3×3 convolution, AVX2", ...CONVOLUTION_3X3, ...avx2 },
] satisfies Workload[];
