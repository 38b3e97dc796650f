import { randn } from "@x/core";
import { compile } from "@x/core/graph";
import { expect, test } from "vitest";
import { checkedSteps } from "../../core/test/graph/compiled.js";
import { KINDS, suiteOf } from "./small-suites.js";

test.each(KINDS)("the predictor of the %s suite compiles", (kind) => {
  const { net, probe } = suiteOf(kind);
  net.eval();
  const scores = (x) => (probe ? [probe.classGoodness(x), probe.predict(x)] : (net.logits ?? net.forward).call(net, x));
  // FF+C takes its samples with room for a label.
  const samples = randn([5, kind === "classifier" ? 19 : 16]);
  checkedSteps(scores, samples);
  expect(compile(scores).explain(samples)).toContain("in one native call");
});
