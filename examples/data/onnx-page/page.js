// Runs model.onnx on the images in samples.json, and on those that the visitor picks.
import * as ort from "./ort.wasm.min.mjs";

const [status, upload, gallery] = ["status", "upload", "images"].map((id) => document.getElementById(id));

function showError(error) {
  status.textContent = `That did not work: ${error.message}`;
}

async function start() {
  const { classes, shape, images, labels } = await (await fetch("samples.json")).json();
  const session = await ort.InferenceSession.create("model.onnx");
  const [channels, height, width] = shape;
  const area = height * width;
  const newCanvas = () => Object.assign(document.createElement("canvas"), { width, height });

  /** The best class of each image, which is a list of bytes, one channel after another. */
  async function classify(batch) {
    const input = new ort.Tensor("uint8", Uint8Array.from(batch.flat()), [batch.length, ...shape]);
    const { scores } = await session.run({ images: input });
    return batch.map((_, index) => {
      const row = scores.data.subarray(index * classes.length, (index + 1) * classes.length);
      return row.indexOf(Math.max(...row));
    });
  }

  function figureOf(image, prediction, label = prediction) {
    const bytes = Uint8ClampedArray.from({ length: 4 * area }, (_, at) =>
      at % 4 === 3 ? 255 : image[((at % 4) % channels) * area + (at >> 2)],
    );
    const canvas = newCanvas();
    canvas.getContext("2d").putImageData(new ImageData(bytes, width), 0, 0);
    const caption = document.createElement("figcaption");
    caption.textContent = classes[prediction] + (label === prediction ? "" : ` (truly ${classes[label]})`);
    caption.classList.toggle("wrong", label !== prediction);
    const figure = document.createElement("figure");
    figure.append(canvas, caption);
    return figure;
  }

  async function addFile(file) {
    const context = newCanvas().getContext("2d");
    context.filter = channels === 1 ? "grayscale(1)" : "none";
    context.drawImage(await createImageBitmap(file), 0, 0, width, height);
    const { data } = context.getImageData(0, 0, width, height);
    const image = Array.from({ length: channels * area }, (_, at) => data[4 * (at % area) + Math.floor(at / area)]);
    const [prediction] = await classify([image]);
    gallery.prepend(figureOf(image, prediction));
    status.textContent = `${file.name} looks like: ${classes[prediction]}`;
  }

  const predictions = await classify(images);
  gallery.append(...images.map((image, index) => figureOf(image, predictions[index], labels[index])));
  const correct = predictions.filter((prediction, index) => prediction === labels[index]).length;
  status.textContent = `${correct} of these ${images.length} test images are classified correctly.`;
  upload.addEventListener("change", () => upload.files[0] && addFile(upload.files[0]).catch(showError));
  upload.disabled = false;
}

start().catch(showError);
