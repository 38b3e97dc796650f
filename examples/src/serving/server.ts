import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { type Tensor, tensor, zeros } from "@x/core";
import { loadImage } from "@x/core/data";
import { compile } from "@x/core/graph";
import type { Layer } from "@x/nn";

const SIZE = 224;
const MAX_BYTES = 16 * 2 ** 20;
/** More requests than this are turned away, so that a queue cannot fill the memory. */
const MAX_OPEN = 32;

type Reply = [status: number, body: object];

/** From uint8 pixels to the likeliest classes, so that none of it is left for the event loop. */
function classifierOf(model: Layer) {
  // The means and deviations of ImageNet's channels, which torchvision's checkpoints expect to be removed.
  const mean = tensor([0.485, 0.456, 0.406]).view([3, 1, 1]);
  const deviation = tensor([0.229, 0.224, 0.225]).view([3, 1, 1]);
  return compile((pixels: Tensor) => {
    const scores = model.forward(pixels.div(255).sub(mean).div(deviation).unsqueeze(0)).squeeze(0);
    const { values, indices } = scores.softmax(0).topk(Math.min(5, scores.numel()));
    return { classes: indices, probabilities: values };
  });
}

/** Serves a model of 224×224 images on 127.0.0.1. */
export async function serveClassifier(model: Layer, port: number): Promise<{ url: string; close(): Promise<void> }> {
  const classifier = classifierOf(model);
  // The first call traces the model, which should not happen during a request.
  classifier.forward(zeros([3, SIZE, SIZE], { dtype: "uint8" }));
  let open = 0;

  async function classify(request: IncomingMessage): Promise<Reply> {
    const file = await buffer(request);
    const pixels = await loadImage(file, { size: SIZE, channels: 3 }).catch((error: Error) => error);
    if (pixels instanceof Error) return [400, { error: pixels.message }];
    const { classes, probabilities } = await classifier.forwardAsync(pixels);
    return [200, { classes: classes.toArray(), probabilities: probabilities.toArray() }];
  }

  async function answer(request: IncomingMessage): Promise<Reply> {
    const route = `${request.method} ${request.url}`;
    if (route === "GET /health") return [200, { open }];
    if (route !== "POST /classify") return [404, { error: "use POST /classify or GET /health" }];
    if (!(Number(request.headers["content-length"]) <= MAX_BYTES)) {
      return [413, { error: `send an image with a Content-Length of at most ${MAX_BYTES}` }];
    }
    if (open === MAX_OPEN) return [503, { error: "too many requests are waiting" }];
    open++;
    return classify(request).finally(() => open--);
  }

  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request).catch((error: Error): Reply => [500, { error: error.message }]);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
