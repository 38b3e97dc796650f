// Every row of the core's table of operations, which covers every method of a tensor, goes through an export.
import { expect, test } from "vitest";
import { OP_TABLE, type OpRow } from "../../../core/test/op-table.js";
import { uniform } from "../../../core/test/samples.js";
import { expectFaithfulExport, exported } from "../runtime.js";

/** The methods that give JavaScript values or shapes that depend on values, which no trace can follow. */
const UNTRACEABLE =
  `allclose argwhere bincount data equal isFloatingPoint item maskedSelect matrixExp nonzero numel toArray toString
  unique uniqueConsecutive`.split(/\s+/);
/** The methods whose operations ONNX cannot express. docs/onnx.md lists them. */
const UNSUPPORTED =
  `erfcx erfinv igamma igammac logNdtr ndtri polygamma zeta cholesky choleskyInverse choleskySolve cond
  det eigh eigvalsh householderProduct inverse logdet lstsq lu luSolve pinv pinverse qr slogdet solve solveTriangular svd
  svdvals tensorinv tensorsolve`.split(/\s+/);
/** These variants need a decomposition too. */
const UNSUPPORTED_VARIANT = /^(matrixPower -|norm nuclear|matrixNorm (nuc|-?2))/;

function inputsOf({ run, shapes, domain = [-2, 2] }: OpRow, seed: number, dtype = "float32") {
  const sizes = shapes ?? Array.from({ length: run.length }, () => [3, 4]);
  return sizes.map((shape, position) => uniform(shape, seed + position, domain).to(dtype));
}

test.each(OP_TABLE)("$name", async (row) => {
  const [method] = row.name.split(" ");
  const options = { batchDim: null };
  if (UNTRACEABLE.includes(method) || row.name === "index mask") {
    await expect(exported(row.run, inputsOf(row, 1), options)).rejects.toThrow(/depends on the inputs|gave no tensor/);
  } else if (UNSUPPORTED.includes(method) || UNSUPPORTED_VARIANT.test(row.name)) {
    await expect(exported(row.run, inputsOf(row, 1, "float64"), options)).rejects.toThrow(
      /ONNX has no operator|reads a value/,
    );
  } else {
    await expectFaithfulExport(row.run, inputsOf(row, 1), [inputsOf(row, 10)], options);
  }
});
