// Serves ResNet-18 over HTTP. Images are decoded and the model runs on native threads, so the event loop stays free.
import { readFile } from "node:fs/promises";
import { loadTorch } from "@x/core/io";
import { resnet18 } from "@x/nn/models";
import { serveClassifier } from "./serving/server.js";
import { integer, parseOptions, text } from "./shared/command-line.js";

const options = parseOptions("Serves an image classifier on this machine: POST /classify, and GET /health.", {
  weights: text("a ResNet-18 checkpoint in torchvision's form; without one the weights are random", undefined, "file"),
  classes: integer("classes of that checkpoint", 1000),
  port: integer("port on 127.0.0.1; 0 takes any free one", 8080, 0),
  try: text("posts this image, prints the answer and stops", undefined, "file"),
});

const model = resnet18({ numClasses: options.classes });
if (options.weights === undefined) console.log("No --weights were given, so the answers mean nothing.");
else model.loadStateDict(await loadTorch(options.weights));

const image = options.try === undefined ? undefined : await readFile(options.try);
const { url, close } = await serveClassifier(model.eval(), options.port);
console.log(`Listening. Try: curl --data-binary @photo.jpg ${url}/classify`);

if (image) {
  const response = await fetch(`${url}/classify`, { method: "POST", body: image });
  console.log(await response.text());
  if (!response.ok) process.exitCode = 1;
  await close();
}
