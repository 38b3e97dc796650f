import { manualSeed, noGrad, randint, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { crossEntropy } from "@x/nn/functional";
import * as models from "@x/nn/models";
import { SGD } from "@x/nn/optim";
import { expect, test } from "vitest";
import { expectFaithfulExport, expectSameTensors } from "../runtime.js";

const DENSE = Object.entries(models).filter(([name]) => !/freeze|sparse|mink/i.test(name));
const images = (batch: number) => randn([batch, 3, 32, 32]);

test("no dense model is left out", () => {
  expect(DENSE.length).toBeGreaterThanOrEqual(11);
});

test.each(DENSE)("%s trains for a step, compiles and exports", async (_, build) => {
  manualSeed(0);
  const model = build({ numClasses: 4 });
  const [first] = model.parameters();
  const before = first.detach().clone();
  const scores = model.forward(images(4));
  crossEntropy(scores, randint(0, 4, scores.shape.toSpliced(1, 1))).backward();
  new SGD(model.parameters(), { lr: 1e-3 }).step();
  expect(first.equal(before)).toBe(false);

  model.eval().zeroGrad();
  const batch = images(2);
  expectSameTensors([compile(model).forward(batch)], [noGrad(() => model.forward(batch))], 1e-4);
  await expectFaithfulExport(model, [images(2)], [[images(4)]], { tolerance: 1e-4 });
});
