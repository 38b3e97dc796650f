import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import { ones, type Profile, profile } from "@x/core";
import { describe, expect, test } from "vitest";

const counts = ({ ops }: Profile<unknown>) =>
  Object.fromEntries(ops.map(({ name, calls, bytes }) => [name, [calls, bytes]]));

describe("profile", () => {
  const x = ones([10, 100]);

  test("counts calls and bytes by kernel, a broadcast element once", () => {
    const row = ones([100], { dtype: "float32" }).expand([10, 100]);
    const result = profile(() => x.exp().exp().add(row));
    expect(counts(result)).toEqual({ exp: [2, 16_000], add: [1, 8400] });
    expect(result.value.equal(x.exp().exp().add(1))).toBe(true);
  });

  test("lists the slowest first, within the whole time", () => {
    const { ops, milliseconds } = profile(() => x.exp().matmul(x.transpose(0, 1)).sum());
    const times = ops.map((op) => op.milliseconds);
    expect(times.length).toBeGreaterThanOrEqual(3);
    expect(times).toEqual(times.toSorted((a, b) => b - a));
    expect(times.reduce((sum, time) => sum + time)).toBeLessThanOrEqual(milliseconds);
  });

  test("prints as a table", () => {
    const large = ones([2 ** 18]);
    const result = profile(() => large.exp());
    expect(String(result)).toMatch(
      /^op +ms +share +calls +MB\nexp +[\d.]+ +[\d.]+% +1 +2\.0\noutside kernels .*\ntotal +[\d.]+ +100\.0%$/,
    );
    expect(inspect(result)).toBe(String(result));
  });

  test("nests", () => {
    const outer = profile(() => profile(() => x.exp()).value.neg());
    expect(Object.keys(counts(outer)).sort()).toEqual(["exp", "neg"]);
  });

  test("follows an async function to its end, and no further", async () => {
    const result = await profile(async () => {
      await setImmediate();
      return x.exp().shape;
    });
    x.exp();
    expect(result.value).toEqual([10, 100]);
    expect(counts(result)).toEqual({ exp: [1, 8000] });
  });

  test("passes errors on", async () => {
    expect(() => profile(() => x.matmul(x))).toThrow("matmul: inner sizes differ");
    await expect(profile(async () => x.matmul(x))).rejects.toThrow("matmul: inner sizes differ");
    expect(() => profile(x as never)).toThrow("profile: expected a function, got an instance of Tensor");
  });
});
