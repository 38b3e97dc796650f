import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { writeAtomically } from "../io/atomic-write.js";
import { inContext } from "../io/errors.js";
import { identifyKind, wrongKind } from "../io/file-kind.js";

/** Far above any of our datasets' files, so that a server that never stops cannot fill the disk. */
const MAX_BYTES = 2 ** 29;
/** The pause before each further attempt, in milliseconds. */
const RETRY_PAUSES = [250, 1000, 3000];
/** Answers after which the same request may well succeed. */
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const PROXY_VARIABLES = ["HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

/** A failure that another attempt may not meet. */
class PassingError extends Error {}

/** A way to fetch, and to close its connections. */
interface Client {
  fetch(url: string, init: { signal: AbortSignal; headers: Record<string, string> }): Promise<Response>;
  close(): Promise<void>;
}

/** Node's own `fetch` ignores the variables that name a proxy. Bun's and Deno's read them. */
async function openClient(): Promise<Client> {
  const isNode = !("bun" in process.versions || "deno" in process.versions);
  if (!isNode || !PROXY_VARIABLES.some((name) => process.env[name])) return { fetch, close: async () => {} };
  const undici = await import("undici");
  // Many proxies open tunnels only to the port of HTTPS.
  const dispatcher = new undici.EnvHttpProxyAgent({ proxyTunnel: false });
  return {
    fetch: (url, init) => undici.fetch(url, { ...init, dispatcher }) as Promise<unknown> as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}

/** All that fetch itself says is "fetch failed" or "terminated". */
function rootCause(error: Error): string {
  const { message, code, cause } = error as NodeJS.ErrnoException;
  return cause instanceof Error ? rootCause(cause) : message || String(code);
}

async function* fetchChunks(client: Client, url: string, patience: number): AsyncGenerator<Uint8Array> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(new Error(`no data came for ${patience / 1000} s`)), patience);
  let mayPass = URL.canParse(url);
  try {
    // The checksum is of the file as it is stored, so nothing may decompress it on the way.
    const response = await client.fetch(url, { signal: controller.signal, headers: { "accept-encoding": "identity" } });
    if (!response.ok || !response.body) {
      mayPass = PASSING_STATUSES.includes(response.status);
      throw new Error(`the server answered ${response.status} ${response.statusText}`);
    }
    for await (const chunk of response.body) {
      yield chunk;
      timer.refresh();
    }
  } catch (error) {
    throw new (mayPass ? PassingError : Error)(rootCause(error as Error));
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

async function* verified(chunks: AsyncIterable<Uint8Array>, sha256: string): AsyncGenerator<Uint8Array> {
  const hash = createHash("sha256");
  let received = 0;
  for await (const chunk of chunks) {
    const kind = received === 0 ? identifyKind(Buffer.from(chunk)) : undefined;
    if (kind === "html" || kind === "lfs") throw wrongKind(kind);
    received += chunk.length;
    if (received > MAX_BYTES) throw new RangeError(`the server sent more than ${MAX_BYTES} bytes`);
    hash.update(chunk);
    yield chunk;
  }
  if (hash.digest("hex") !== sha256)
    throw new PassingError(`the ${received} bytes that arrived have the wrong checksum`);
}

/**
 * Downloads a file, which appears at `path` only if it is whole. An attempt ends after `patience` ms without data, and
 * another follows each of the `pauses`.
 */
export async function download(
  url: string,
  path: string,
  sha256: string,
  patience: number = 30_000,
  pauses: readonly number[] = RETRY_PAUSES,
): Promise<void> {
  const client = await inContext("the proxy in HTTPS_PROXY or HTTP_PROXY cannot be used", openClient);
  try {
    for (let attempt = 0; ; attempt++) {
      try {
        return await writeAtomically(url, path, verified(fetchChunks(client, url, patience), sha256));
      } catch (error) {
        if (attempt === pauses.length || !((error as Error).cause instanceof PassingError)) throw error;
        await sleep(pauses[attempt]);
      }
    }
  } finally {
    await client.close();
  }
}
