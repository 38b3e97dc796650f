import { AvgPool2d, ConformalLayers, Conv2d, ReSPro } from "@x/conformal";
import { manualSeed, noGrad, rand } from "@x/core";
import { compile } from "@x/core/graph";
import { Linear } from "@x/nn";
import { expect, test } from "vitest";
import { checkedSteps, expectSame } from "../../core/test/graph/compiled.js";
import { PLANS } from "./stacks.js";

function stackOf(plan) {
  manualSeed(0);
  const stack = new ConformalLayers(
    new Conv2d(1, 4, 3),
    new ReSPro(),
    new AvgPool2d(2),
    new Conv2d(4, 3, 2),
    new ReSPro(),
    { plan },
  );
  return stack.eval();
}

test.each(["dense", "sparse"])("a stack that is collapsed to %s matrices compiles", (plan) => {
  const collapsed = stackOf("auto").collapse([1, 8, 8], { head: new Linear(12, 5), plan });
  checkedSteps(collapsed, rand([3, 1, 8, 8]));
  expect(compile(collapsed).explain(rand([3, 1, 8, 8]))).toContain("in one native call");
});

test.each(PLANS)("a compiled stack with the plan %s follows its weights past its own cache", (plan) => {
  const stack = stackOf(plan);
  const images = rand([3, 1, 8, 8]);
  const eager = () => noGrad(() => stack.forward(images));
  const before = eager();
  const compiled = compile((x) => stack.forward(x));
  expectSame(compiled.forward(images), before);
  noGrad(() => stack.parameters()[0].neg_());
  const after = compiled.forward(images);
  expectSame(after, eager());
  expect(after.allclose(before)).toBe(false);
});
