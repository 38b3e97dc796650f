import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { OPERATIONS_PAGE, renderOperationsPage } from "../checks/operations-page.mjs";

const page = await renderOperationsPage();

test("docs/operations.md is what `npm run api` writes", () => {
  expect(readFileSync(OPERATIONS_PAGE, "utf8")).toBe(page);
});

test.each([
  ["Indexing", "| `x.indexPut_` | `x.index_put_` |"],
  ["Reductions", "| `x.var` | `x.var` |"],
  ["Creation", "| `zerosLike` | `torch.zeros_like` |"],
  ["Losses", "| `ctcLoss` | `nn.functional.ctc_loss` |"],
  ["Losses", "| `FocalLoss` | none |"],
  ["Normalization", "| `InstanceNorm2d` | `nn.InstanceNorm2d` |"],
])("the family %s has the row %s", (family, row) => {
  const holders = page.split(/^#+ /m).filter((part) => part.includes(row));
  expect(holders.map((part) => part.split("\n")[0])).toEqual([family]);
});
