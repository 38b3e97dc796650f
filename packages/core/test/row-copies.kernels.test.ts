import { cat, tensor, zeros } from "@x/core";
import { describe, expect, test } from "vitest";
import { numbers, uniform } from "./samples.js";

const int64 = (values: number[]) => tensor(values, { dtype: "int64" });

// Around a cache line, and around the length from which the C library copies.
describe.each([1, 63, 64, 65, 191, 2048, 16_384, 16_385])("rows of %i elements", (length) => {
  describe.each(["uint8", "float64"] as const)("of %s", (dtype) => {
    const x = uniform([3, length], length, [0, 255]).to(dtype);
    const values = numbers(x);
    const rowsAt = (rows: number[]) => rows.flatMap((row) => values.slice(row * length, (row + 1) * length));

    test("are selected whole", () => {
      expect(numbers(x.indexSelect(0, int64([2, 0, 2, 1])))).toEqualObjects(rowsAt([2, 0, 2, 1]));
    });

    test("are joined whole", () => {
      expect(numbers(cat([x.narrow(0, 1, 2), x.narrow(0, 0, 2)], 1))).toEqualObjects(rowsAt([1, 0, 2, 1]));
    });
  });
});

test("an index out of range is refused even if the rows are empty", () => {
  expect(() => zeros([3, 0]).indexSelect(0, int64([0, 3]))).toThrow("index 3 is out of range for size 3");
});
