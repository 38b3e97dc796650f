import { noGrad, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { BatchNorm2d, Conv2d, Flatten, Linear, ReLU, Sequential } from "@x/nn";
import { expect, test } from "vitest";

test("a compiled model follows its module to the GPU, and replays its operations there", async () => {
  const features = [new Conv2d(2, 3, 3), new BatchNorm2d(3), new ReLU()];
  const model = new Sequential(...features, new Flatten(), new Linear(12, 4)).to("cpu").eval();
  const compiled = compile(model);
  const images = randn([2, 2, 4, 4], { device: "cpu" });
  const expected = noGrad(() => model.forward(images));
  expect(compiled.forward(images)).toBeAllclose(expected, { atol: 1e-5 });

  model.to("cuda");
  const moved = images.to("cuda");
  expect(compiled.explain(moved)).toContain("since a tensor is on cuda:0");
  for (const result of [compiled.forward(moved), await compiled.forwardAsync(moved)]) {
    expect(result).toBeAllclose(expected.to("cuda"), { atol: 1e-5 });
  }
});
