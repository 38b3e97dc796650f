import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { temporaryFolder } from "@x/test-support";
import { createTar } from "nanotar";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
// From the source, so that `loadDataset` sees the catalogue that these tests point at a loopback server.
import { CATALOGUE } from "../../src/data/catalogue.js";
import { download } from "../../src/data/download.js";
import { loadDataset } from "../../src/data/load-dataset.js";
import "../../src/index.js";
import { latin1, pickledCifarBatch } from "../io/build-files.js";
import { cifarRecord, IDX_FILES, renamed, writeFolder } from "./write-folder.js";

const BATCHES = ["data_batch_1", "data_batch_2", "data_batch_3", "data_batch_4", "data_batch_5", "test_batch"];
const SERVED = {
  ...Object.fromEntries(Object.entries(IDX_FILES).map(([name, bytes]) => [`${name}.gz`, gzipSync(bytes)])),
  "cifar-10-binary.tar.gz": gzipSync(
    createTar(BATCHES.map((name, label) => ({ name: `cifar-10-batches-bin/${name}.bin`, data: cifarRecord(label) }))),
  ),
};

const sha256 = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
const serveFiles: RequestListener = (request, response) => response.end(SERVED[request.url.slice(1)]);

async function serve(listener: RequestListener, onConnect?: (request, socket) => void): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  if (onConnect) server.on("connect", onConnect);
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

// Each dataset becomes a tiny one whose home is a loopback server with nothing on it.
beforeEach(async () => {
  const address = await serve((_request, response) => response.writeHead(404).end());
  for (const dataset of CATALOGUE) {
    const checksums = Object.fromEntries(Object.keys(dataset.checksums).map((name) => [name, sha256(SERVED[name])]));
    Object.assign(dataset, { address, checksums, systemFolder: undefined });
  }
  vi.stubEnv("XDG_CACHE_HOME", temporaryFolder());
  vi.stubEnv("X_DATASET_MIRROR", "");
  for (const name of ["https_proxy", "http_proxy", "no_proxy"]) {
    for (const spelling of [name, name.toUpperCase()]) vi.stubEnv(spelling, undefined);
  }
});
afterEach(() => vi.unstubAllEnvs());

test("a dataset is downloaded to the cache once", async () => {
  const listener = vi.fn(serveFiles);
  vi.stubEnv("X_DATASET_MIRROR", await serve(listener));
  const first = await loadDataset("fashion-mnist");
  expect([first.train.targets.toArray(), first.classes[2]]).toEqual([[2, 0], "Pullover"]);
  expect(await loadDataset("FASHIONMNIST", { root: temporaryFolder() })).toEqualObjects(first);
  expect(listener).toHaveBeenCalledTimes(4);
  expect(readdirSync(join(process.env.XDG_CACHE_HOME, "x/datasets/FashionMNIST/raw"))).toHaveLength(4);
});

test("CIFAR-10 is unpacked, also from an archive that the user put there", async () => {
  const root = temporaryFolder();
  const loaded = await loadDataset("CIFAR10", { root, mirror: await serve(serveFiles) });
  expect([loaded.train.targets.toArray(), loaded.test.targets.toArray()]).toEqual([[0, 1, 2, 3, 4], [5]]);
  expect(readdirSync(join(root, "cifar-10-batches-bin")).sort()).toEqual(BATCHES.map((name) => `${name}.bin`));
  const byHand = writeFolder({ "cifar-10-batches-bin/cifar-10-binary.tar.gz": SERVED["cifar-10-binary.tar.gz"] });
  expect(await loadDataset("cifar10", { root: byHand, download: false })).toEqualObjects(loaded);
});

test.each(["", "MNIST/", "MNIST/raw/", "mnist/"])("files under root in %j need no download", async (inner) => {
  const root = writeFolder(renamed(IDX_FILES, (name) => inner + name));
  expect((await loadDataset("MNIST", { root })).classes).toHaveLength(10);
});

test("a system package is used, but never the folder of another dataset", async () => {
  const root = writeFolder(renamed(IDX_FILES, (name) => `fashion-mnist/${name}`));
  CATALOGUE[1].systemFolder = join(root, "fashion-mnist");
  expect((await loadDataset("FashionMNIST")).test.targets.toArray()).toEqual([1]);
  for (const place of [root, join(root, "fashion-mnist")]) {
    await expect(loadDataset("MNIST", { root: place, download: false })).rejects.toThrow(
      "MNIST is not on this machine",
    );
  }
});

const LAST = "t10k-labels-idx1-ubyte.gz";
const half = SERVED[LAST].subarray(0, 12);

test.each<[string, RequestListener, RegExp]>([
  [
    "a broken connection",
    (_, response) => response.writeHead(200, { "content-length": 99 }).write(half, () => response.destroy()),
    /closed|ECONNRESET/,
  ],
  ["an early end", (_, response) => response.end(half), /12 bytes that arrived have the wrong checksum/],
  ["a login page", (_, response) => response.end("<!doctype html>Sign in"), /an HTML page/],
  ["an error status", (_, response) => response.writeHead(503).end(), /answered 503/],
])("%s is not taken for the file, and the next call finishes the download", async (_name, fault, message) => {
  const root = temporaryFolder();
  const mirror = await serve((request, response) =>
    (request.url.endsWith(LAST) ? fault : serveFiles)(request, response),
  );
  await expect(loadDataset("MNIST", { root, mirror })).rejects.toThrow(message);
  expect(readdirSync(join(root, "MNIST/raw"))).toHaveLength(3);
  const listener = vi.fn(serveFiles);
  expect((await loadDataset("MNIST", { root, mirror: await serve(listener) })).test.targets.toArray()).toEqual([1]);
  expect(listener).toHaveBeenCalledTimes(1);
});

test("offline, the error says which files to put where", async () => {
  const root = temporaryFolder();
  const mirror = await serve((request) => request.socket.destroy());
  const advice = `Get ${Object.keys(IDX_FILES).join(".gz, ")}.gz from ${mirror}/ and put them in ${join(root, "MNIST", "raw")}`;
  await expect(loadDataset("MNIST", { root, mirror })).rejects.toThrow(advice);
});

test("a server that falls silent is given up", async () => {
  const path = join(temporaryFolder(), "file");
  const address = await serve((_request, response) => response.write(half));
  await expect(download(address, path, sha256(half), 50, [])).rejects.toThrow("no data came for 0.05 s");
  expect(existsSync(path)).toBe(false);
});

test("a download is tried again after faults that may pass, and not after others", async () => {
  const path = join(temporaryFolder(), "file");
  const answers: RequestListener[] = [
    (request) => request.socket.destroy(),
    (_, response) => response.writeHead(503).end(),
    (_, response) => response.end(half),
    (_, response) => response.end(SERVED[LAST]),
    (_, response) => response.writeHead(404).end(),
    (_, response) => response.end(SERVED[LAST]),
  ];
  const address = await serve((request, response) => answers.shift()(request, response));
  await download(address, path, sha256(SERVED[LAST]), 5000, [1, 1, 1]);
  expect(readFileSync(path)).toEqual(SERVED[LAST]);
  await expect(download(address, path, sha256(SERVED[LAST]), 5000, [1, 1, 1])).rejects.toThrow("answered 404");
  expect(answers).toHaveLength(1);
});

test("HTTP_PROXY carries a download, unless NO_PROXY names the host", async () => {
  const proxy = vi.fn((request, response) => response.end(SERVED[new URL(request.url).pathname.slice(1)]));
  vi.stubEnv("HTTP_PROXY", await serve(proxy));
  expect((await loadDataset("MNIST", { root: temporaryFolder() })).test.targets.toArray()).toEqual([1]);
  vi.stubEnv("NO_PROXY", "127.0.0.1");
  await expect(loadDataset("MNIST", { root: temporaryFolder() })).rejects.toThrow("answered 404");
  expect(proxy).toHaveBeenCalledTimes(4);
});

test("HTTPS_PROXY is asked for a tunnel, and its refusal is told", async () => {
  const tunnels: string[] = [];
  const proxy = await serve(serveFiles, (request, socket) => {
    tunnels.push(request.url);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  vi.stubEnv("HTTPS_PROXY", proxy);
  const { host } = new URL(await serve(serveFiles));
  const attempt = () => download(`https://${host}/file`, join(temporaryFolder(), "file"), "", 5000, []);
  await expect(attempt()).rejects.toThrow(/proxy.*403/i);
  expect(tunnels).toEqual([host]);
  vi.stubEnv("HTTPS_PROXY", "not an address");
  await expect(attempt()).rejects.toThrow("the proxy in HTTPS_PROXY or HTTP_PROXY cannot be used");
});

test("torchvision's CIFAR-10 needs no download", async () => {
  // Bytes below 128 are also UTF-8, which Python 2 did not tell apart.
  const batches = BATCHES.map((name, at) => [name, pickledCifarBatch([at % 2], 50 * at)]);
  const files = {
    ...Object.fromEntries(batches),
    "batches.meta": latin1("\x80\x02}U\x0blabel_names](U\x01aU\x01bes."),
  };
  const root = writeFolder(renamed(files, (name) => `cifar-10-batches-py/${name}`));
  const loaded = await loadDataset("CIFAR10", { root, download: false });
  expect(loaded.train.inputs.shape).toEqual([5, 3, 32, 32]);
  expect(loaded.train.inputs.amin([1, 2, 3]).toArray()).toEqual([0, 50, 100, 150, 200]);
  expect([loaded.train.targets.toArray(), loaded.test.targets.toArray()]).toEqual([[0, 1, 0, 1, 0], [1]]);
  expect(loaded.classes).toEqual(["a", "b"]);
  expect(await loadDataset(root)).toEqualObjects(loaded);
});
