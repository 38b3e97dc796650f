import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { randint, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { loadSharp } from "@x/native/images";
import { AdaptiveAvgPool2d, BatchNorm2d, Conv2d, Flatten, Linear, ReLU, Sequential } from "@x/nn";
import { quantile } from "../harness/timing.js";
import type { Check, Reading } from "../harness/workload.js";
import { SERVED_MODELS } from "../shared/served-models.js";

const MB = 2 ** 20;
const { resnet18 } = SERVED_MODELS;

function compileCost(): Reading[] {
  const [model, x] = [resnet18.build(), randn([1, ...resnet18.sample])];
  const start = performance.now();
  const compiled = compile(model);
  compiled.forward(x);
  const seconds = (performance.now() - start) / 1000;
  return [
    { label: "up to the first result", value: seconds, unit: "s", atMost: 1 },
    { label: "its arena", value: Number(/arena ([\d.]+) MB/.exec(compiled.explain(x))?.[1]), unit: "MB", atMost: 16 },
  ];
}

/** Memory rises and falls with each collection, so five stretches of `steps` are compared by their peaks. */
function growthOver(steps: number, step: (index: number) => void): Reading[] {
  let index = 0;
  const peaks = Array.from({ length: 5 }, () => {
    let peak = 0;
    for (const end = index + steps / 5; index < end; index++) {
      step(index);
      peak = Math.max(peak, process.memoryUsage.rss());
    }
    return peak / MB;
  });
  return [
    { label: "peak in the second fifth", value: peaks[1], unit: "MB" },
    { label: "peak in the last fifth over that", value: peaks[4] / peaks[1], unit: "×", atMost: 1.05 },
  ];
}

function manyShapes(): Reading[] {
  const block = (from: number) => [new Conv2d(from, 32, 3, { padding: 1 }), new BatchNorm2d(32), new ReLU()];
  const head = [new AdaptiveAvgPool2d(1), new Flatten(), new Linear(32, 10)];
  const compiled = compile(new Sequential(...block(3), ...block(32), ...head).eval());
  return growthOver(10_000, (index) => compiled.forward(randn([1, 3, 32, 16 + (index % 50)])));
}

function manyReloads(): Reading[] {
  const [model, x] = [resnet18.build(), randn([1, ...resnet18.sample])];
  const states = [resnet18.build().stateDict(), resnet18.build().stateDict()];
  const compiled = compile(model);
  return growthOver(100, (index) => {
    model.loadStateDict(states[index % 2]);
    compiled.forward(x);
  });
}

async function timeRequest(url: string, options?: RequestInit): Promise<number> {
  const start = performance.now();
  const response = await fetch(url, options);
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
  return performance.now() - start;
}

async function healthUnderLoad(): Promise<Reading[]> {
  const raw = { width: 640, height: 480, channels: 3 } as const;
  const noise = randint(0, 256, [raw.height, raw.width, raw.channels]).to("uint8").data() as Uint8Array;
  const photo = await (await loadSharp())(noise, { raw }).blur(2).jpeg().toBuffer();
  const upload = { method: "POST", body: new Uint8Array(photo) };
  const server = fork(new URL(import.meta.resolve("@x/examples/serve-classifier")), ["--port", "0"], { silent: true });
  try {
    let url: string | undefined;
    for await (const output of server.stdout?.iterator({ destroyOnReturn: false }) ?? []) {
      url = /http:[\d/.:]+\d/.exec(String(output))?.[0];
      if (url) break;
    }
    if (!url) throw new Error("the example's server did not start");
    await timeRequest(`${url}/classify`, upload);

    const seconds = 8;
    const deadline = performance.now() + seconds * 1000;
    const repeat = async (request: () => Promise<number>): Promise<number[]> => {
      const times: number[] = [];
      while (performance.now() < deadline) times.push(await request());
      return times;
    };
    const [health, ...clients] = await Promise.all([
      repeat(() => sleep(5).then(() => timeRequest(`${url}/health`))),
      ...[1, 2, 3, 4].map(() => repeat(() => timeRequest(`${url}/classify`, upload))),
    ]);
    return [
      { label: "/health at the median", value: quantile(health, 0.5), unit: "ms" },
      { label: "/health at the 99th percentile", value: quantile(health, 0.99), unit: "ms", atMost: 25 },
      { label: "JPEG images of 640×480 classified", value: clients.flat().length / seconds, unit: "a second" },
    ];
  } finally {
    if (server.kill()) await once(server, "exit");
  }
}

export default [
  { name: "serving/compile", title: "compiling ResNet-18 for a batch of 1", measure: compileCost },
  { name: "serving/shapes", title: "resident memory over 10,000 compiled calls with 50 shapes", measure: manyShapes },
  { name: "serving/reloads", title: "resident memory over 100 reloads of a compiled ResNet-18", measure: manyReloads },
  { name: "serving/health", title: "the HTTP example, while four clients post images", measure: healthUnderLoad },
] satisfies Check[];
