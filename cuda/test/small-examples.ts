import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const SAMPLE = "data/fashion-mnist-sample";

/** The first `count` items of a gzipped IDX file of bytes. */
function shortened(file: Buffer, count: number): Buffer {
  const bytes = gunzipSync(file);
  const header = 4 + 4 * bytes[3];
  const itemBytes = (bytes.length - header) / bytes.readUInt32BE(4);
  bytes.writeUInt32BE(count, 4);
  return gzipSync(bytes.subarray(0, header + count * itemBytes));
}

/** Copies the built examples into `folder`, with a sample of only so many training and test images. */
export function copyExamples(folder: string, images: number): void {
  cpSync(join(EXAMPLES, "dist"), join(folder, "dist"), { recursive: true });
  mkdirSync(join(folder, SAMPLE), { recursive: true });
  for (const name of ["package.json", "node_modules", "data/diamonds", "data/onnx-page"]) {
    symlinkSync(join(EXAMPLES, name), join(folder, name));
  }
  for (const name of readdirSync(join(EXAMPLES, SAMPLE))) {
    const file = readFileSync(join(EXAMPLES, SAMPLE, name));
    writeFileSync(join(folder, SAMPLE, name), name.endsWith(".gz") ? shortened(file, images) : file);
  }
}
