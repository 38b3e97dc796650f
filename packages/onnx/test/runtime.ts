// Runs files in ONNX Runtime, the judge of what they mean.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { noGrad, Tensor } from "@x/core";
import { fromBytes } from "@x/core/internal";
import { type ExportOnnxOptions, exportOnnx, loadOnnx } from "@x/onnx";
import { temporaryFolder } from "@x/test-support";
import ort from "onnxruntime-node";
import { expect } from "vitest";

/** A folder in which to keep a copy of each export, for ONNX's own checker. */
const KEPT = process.env.X_KEEP_ONNX;
let keptCount = 0;

/** The tensors in a nested result, in order. */
export function tensorsOf(result: unknown): Tensor[] {
  if (result instanceof Tensor) return [result];
  return typeof result === "object" && result !== null ? Object.values(result).flatMap(tensorsOf) : [];
}

/** The outputs that ONNX Runtime gives for a file or its bytes. */
export async function runInRuntime(source: string | Uint8Array, inputs: readonly Tensor[]): Promise<Tensor[]> {
  const session = await ort.InferenceSession.create(source, { intraOpNumThreads: 1, logSeverityLevel: 4 });
  try {
    const feeds = inputs.map((input, index) => [
      session.inputNames[index],
      new ort.Tensor(input.dtype, input.data(), input.shape),
    ]);
    const results = await session.run(Object.fromEntries(feeds));
    return session.outputNames.map((name) => fromBytes(results[name].data, results[name].dims, results[name].type));
  } finally {
    await session.release();
  }
}

/** Expects the same shapes and dtypes, and values that agree to `tolerance` of the largest. */
export function expectSameTensors(actual: readonly Tensor[], expected: readonly Tensor[], tolerance = 2e-5): void {
  expect(actual).toHaveLength(expected.length);
  for (const [index, wanted] of expected.entries()) {
    const finite = wanted.detach().to("float64").nanToNum({ posinf: 0, neginf: 0 });
    const largest = wanted.isFloatingPoint() && wanted.numel() > 0 ? finite.abs().amax().item() : 0;
    const atol = tolerance * largest + 1e-30;
    expect(actual[index].detach()).toBeAllclose(wanted.detach(), { rtol: 0, atol, equalNan: true });
  }
}

/** Exports a model into a temporary folder, and gives the file's path. */
export async function exported(model, examples, options?: ExportOnnxOptions): Promise<string> {
  const path = join(temporaryFolder(), "model.onnx");
  await exportOnnx(path, model, examples, options);
  if (KEPT) copyFileSync(path, join(KEPT, `${process.pid}-${keptCount++}.onnx`));
  return path;
}

/**
 * Exports a model on `examples`, and expects ONNX Runtime and `loadOnnx` to give the model's results for each of
 * `others`. It gives the operators in the file.
 */
export async function expectFaithfulExport(
  model,
  examples: unknown[],
  others: unknown[][],
  { tolerance, ...options }: ExportOnnxOptions & { tolerance?: number } = {},
): Promise<string[]> {
  const path = await exported(model, examples, options);
  const loaded = await loadOnnx(path);
  for (const args of others) {
    const inputs = tensorsOf(args).map((input) => input.clone());
    const expected = tensorsOf(noGrad(() => (typeof model === "function" ? model(...args) : model.forward(...args))));
    expectSameTensors(await runInRuntime(path, inputs), expected, tolerance);
    expectSameTensors(tensorsOf(noGrad(() => loaded.forward(...inputs))), expected, tolerance);
  }
  return loaded.nodes.map(({ opType }) => opType);
}
