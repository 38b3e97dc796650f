import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { loadImage } from "@x/core/data";
import sharp from "sharp";
import { quantile } from "../harness/timing.js";
import type { Check, Reading } from "../harness/workload.js";

const SIDE = 224;

/** A JPEG file of blurred noise, which compresses about as a photo does. */
function photo(width: number, height: number): Promise<Buffer> {
  const noise = { type: "gaussian", mean: 128, sigma: 60 } as const;
  const create = { width: width / 4, height: height / 4, channels: 3, background: "black", noise } as const;
  return sharp({ create }).resize(width, height).jpeg({ quality: 90 }).toBuffer();
}

async function milliseconds(run: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

async function largePhoto(): Promise<Reading[]> {
  const bytes = await photo(4000, 3000);
  const ours = (): Promise<unknown> => loadImage(bytes, { size: SIDE });
  const bare = (): Promise<unknown> => sharp(bytes).resize(SIDE, SIDE, { fit: "fill" }).raw().toBuffer();
  // It would otherwise answer a repeated call from memory.
  sharp.cache(false);
  await ours();
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  const ratios: number[] = [];
  for (let round = 0; round < 9; round++) ratios.push((await milliseconds(ours)) / (await milliseconds(bare)));
  await sleep(5);
  delays.disable();
  return [
    { label: "time over sharp's own", value: quantile(ratios, 0.5), unit: "×", atMost: 1.5 },
    { label: "longest hold of the event loop", value: delays.max / 1e6, unit: "ms", atMost: 20 },
  ];
}

const EPOCH = `
  import { DataLoader, openImageFolder } from "@x/core/data";
  const { train } = await openImageFolder(process.argv[1], { size: ${SIDE}, testFraction: 0 });
  let first;
  for await (const _ of new DataLoader(train, { batchSize: 32, shuffle: true })) first ??= performance.now();
  console.log(JSON.stringify([first / 1000, process.resourceUsage().maxRSS / 1024]));`;

async function epochOver(files: number): Promise<Reading[]> {
  const folder = mkdtempSync(join(tmpdir(), "x-photos-"));
  try {
    const bytes = await photo(320, 240);
    for (let file = 0; file < files; file++) {
      mkdirSync(join(folder, `class ${file % 10}`), { recursive: true });
      writeFileSync(join(folder, `class ${file % 10}`, `${file}.jpg`), bytes);
    }
    const options = { cwd: new URL(".", import.meta.url), encoding: "utf8" } as const;
    const [seconds, peak] = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "--eval", EPOCH, folder], options),
    );
    return [
      { label: "from the start of Node to the first batch", value: seconds, unit: "s", atMost: 2 },
      { label: "peak memory", value: peak, unit: "MB", atMost: 1024 },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export default [
  { name: "images/photo", title: `a 12-megapixel JPEG at ${SIDE} px`, measure: largePhoto },
  ...[2000, 20_000].map((files) => ({
    name: `images/epoch-${files}`,
    title: `an epoch over ${files.toLocaleString("en-US")} JPEG files at ${SIDE} px`,
    measure: () => epochOver(files),
  })),
] satisfies Check[];
