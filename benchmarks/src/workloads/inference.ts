import { randn } from "@x/core";
import { compile } from "@x/core/graph";
import { javascript, pytorch, type Workload } from "../harness/workload.js";
import { inOnnxRuntime } from "../shared/onnx-runtime.js";
import { SERVED_MODELS, type ServedModel } from "../shared/served-models.js";

function inference(name: string, { title, build, sample, target }: ServedModel, batch: number): Workload {
  const draw = () => [build(), randn([batch, ...sample])] as const;
  const options = { target: batch === 1 ? target : 1 };
  return {
    name: `inference/batch-${batch}/${name}`,
    title: `${title}, compiled, batch ${batch}`,
    peers: [javascript("ONNX Runtime", () => inOnnxRuntime(...draw()), options), pytorch(`inference.${name}`, options)],
    setup() {
      const [model, x] = draw();
      const compiled = compile(model);
      return { inputs: { state: model.stateDict(), x }, run: () => compiled.forward(x) };
    },
  };
}

export default [1, 16].flatMap((batch) =>
  Object.entries(SERVED_MODELS).map(([name, model]) => inference(name, model, batch)),
);
