// The other tests mean something only if the emulation fails where a GPU would.
import { zeros } from "@x/core";
import { kernel, runScript } from "@x/test-support";
import { afterEach, describe, expect, test, vi } from "vitest";
import { IS_EMULATED } from "./emulation.js";

afterEach(() => void vi.unstubAllEnvs());

/** `kind` is a number from `emulation/mistakes.cu`. */
function makeMistake(kind) {
  const out = zeros([32], { dtype: "int32", device: "cuda" });
  kernel("makeMistake")(out, kind);
  return out.sum().item();
}

describe.runIf(IS_EMULATED)("the emulation", () => {
  test("gives wrong values for a missing barrier, in two of its thread orders", () => {
    const [forward, backward, shuffled] = ["forward", "backward", "shuffled"].map((order) => {
      vi.stubEnv("X_CUDA_THREAD_ORDER", order);
      return makeMistake(0);
    });
    expect([forward, backward]).toEqual([32, 1]);
    expect(shuffled).toBeLessThan(32);
  });

  test("gives wrong values to a host that runs ahead of the stream", () => {
    expect(makeMistake(7)).toBe(2);
  });

  test.each([
    ["a barrier that some threads pass by", 1, "did not all reach a barrier"],
    ["host memory as a kernel's argument", 2, "memory that is not on its device"],
    ["a grid beyond the limits", 3, "invalid configuration"],
    ["a copy in the wrong direction", 4, "CUDA failed to copy to the host"],
    ["a shuffle that some lanes pass by", 6, "did not all reach a barrier or a shuffle"],
    ["a launch on the stream of another device", 8, "not one of the current device"],
  ])("refuses %s, and works on", (_, kind, message) => {
    expect(() => makeMistake(kind)).toThrow(message);
    expect(zeros([1000], { device: "cuda" }).add(1).sum().item()).toBe(1000);
  });

  test("stops host code that reads device memory", async () => {
    const script = `
      import { zeros } from "@x/core";
      const out = zeros([32], { dtype: "int32", device: "cuda" });
      out.storage.backend.launch("makeMistake", [out, 5]);`;
    await expect(runScript(script)).rejects.toMatchObject({ signal: "SIGSEGV" });
  });
});
