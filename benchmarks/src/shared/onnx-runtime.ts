import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { backendInfo, type Tensor, tensor } from "@x/core";
import type { Layer } from "@x/nn";
import type { Prepared } from "../harness/workload.js";

/** `model` on `x` in ONNX Runtime, with all its optimisations and as many threads as we have. */
export async function inOnnxRuntime(model: Layer, x: Tensor): Promise<Prepared> {
  // Loaded here, so that our own side's process never holds them.
  const [{ exportOnnx }, ort] = await Promise.all([import("@x/onnx"), import("onnxruntime-node")]);
  const folder = await mkdtemp(join(tmpdir(), "x-bench-onnx-"));
  try {
    const path = join(folder, "model.onnx");
    await exportOnnx(path, model, [x]);
    const session = await ort.InferenceSession.create(path, {
      intraOpNumThreads: backendInfo().threads,
      graphOptimizationLevel: "all",
      // Its threads spin between operators, but not after a run, when they would slow the side that is timed next.
      extra: { session: { force_spinning_stop: "1" } },
    });
    const feeds = { [session.inputNames[0]]: new ort.Tensor("float32", x.data() as Float32Array, x.shape) };
    let last: { data: unknown; dims: readonly number[] };
    return {
      async run() {
        last = (await session.run(feeds))[session.outputNames[0]];
        return 0;
      },
      output: () => tensor(last.data as Float32Array, { shape: last.dims }),
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}
