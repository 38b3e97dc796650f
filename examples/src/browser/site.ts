// The folder of static files around an exported model, and a small server for it.

import { once } from "node:events";
import { copyFile, cp, readdir, readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { Tensor } from "@x/core";

const PAGE = new URL("../../data/onnx-page", import.meta.url);
const RUNTIME_FILES = ["ort.wasm.min.mjs", "ort-wasm-simd-threaded.mjs", "ort-wasm-simd-threaded.wasm"];
const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

/** Adds the page, ONNX Runtime and some labelled images to `folder`, so that the page needs no other host. */
export async function writeSite(
  folder: string,
  { classes, images, labels }: { classes: readonly string[]; images: Tensor; labels: Tensor },
): Promise<void> {
  if (images.dtype !== "uint8" || images.ndim !== 4) throw new TypeError("the page shows only datasets of images");
  await cp(PAGE, folder, { recursive: true, dereference: true });
  const runtime = import.meta.resolve("onnxruntime-web/wasm");
  for (const name of RUNTIME_FILES) await copyFile(new URL(name, runtime), join(folder, name));
  const samples = {
    classes,
    shape: images.shape.slice(1),
    images: images.flatten(1).toArray(),
    labels: labels.toArray(),
  };
  await writeFile(join(folder, "samples.json"), JSON.stringify(samples));
}

/** Serves the files of `folder`, and no others, to this machine alone. It gives the page's address. */
export async function serveSite(folder: string, port: number): Promise<string> {
  const files = new Map<string, Buffer>();
  for (const name of await readdir(folder)) files.set(`/${name}`, await readFile(join(folder, name)));
  const server = createServer(({ url = "/" }, response) => {
    const path = url === "/" ? "/index.html" : url;
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(files.has(path) ? 200 : 404, { "content-type": type }).end(files.get(path));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
