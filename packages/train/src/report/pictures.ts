import type { Tensor } from "@x/core";
import { checkTensor } from "@x/core/internal";
import { checkFields } from "./checks.js";
import { type Heading, html, type Section } from "./html.js";
import { type Color, pngAddress, shade } from "./png.js";

/** What `pictures` draws. */
export interface Pictures extends Heading {
  /** [N, H, W] or [N, C, H, W]. Three channels are colours; any other number is averaged. */
  images: Tensor;
  /** `"weights"`, the default, shows one channel from red (negative) to blue, and `"photos"` from black to white. */
  kind?: "weights" | "photos";
  /** A line under each picture. */
  labels?: readonly string[];
  /** What each label should be. A picture whose label differs is marked, and shows both. */
  trueLabels?: readonly string[];
  /** What some colours mean: red, green and blue from 0 to 255, by name. */
  legend?: Readonly<Record<string, readonly number[]>>;
}

/** Pictures wider than this get a whole row, in which each has more room. */
const MAX_SMALL_WIDTH = 256;

/** Colours one image, stretched to its own range. */
function painter(values: Float32Array, channels: number, signed: boolean): (pixel: number) => Color {
  const high = values.reduce((most, value) => Math.max(most, signed ? Math.abs(value) : value), -Infinity);
  const low = signed ? -high : values.reduce((least, value) => Math.min(least, value));
  const level = (at: number): number => (high > low ? (values[at] - low) / (high - low) : 0.5);
  if (signed && channels === 1) return (pixel) => shade(2 * level(pixel) - 1);
  const planeSize = values.length / channels;
  return (pixel) => [0, 1, 2].map((channel) => Math.round(255 * level((channel % channels) * planeSize + pixel)));
}

/** A grid of small pictures, such as the first layer's weights. */
export function pictures(content: Pictures): Section {
  checkFields("pictures", content, []);
  const { title, caption, images, kind = "weights", labels, trueLabels, legend = {} } = content;
  checkTensor("pictures", images, "images");
  if ((images.ndim !== 3 && images.ndim !== 4) || images.shape.slice(1).includes(0)) {
    throw new RangeError(`pictures: expected images [N, H, W] or [N, C, H, W], got [${images.shape.join(", ")}]`);
  }
  const batch = (images.ndim === 3 ? images.unsqueeze(1) : images).detach().to("float32");
  const planes = batch.shape[1] === 3 ? batch : batch.mean({ dim: 1, keepdim: true });
  const [count, channels, height, width] = planes.shape;
  for (const [name, lines] of Object.entries({ labels, trueLabels })) {
    if (lines && lines.length < count)
      throw new RangeError(`pictures: ${count} images need ${count} ${name}, got ${lines.length}`);
  }
  const figures = Array.from({ length: count }, (_, index) => {
    const values = planes.select(0, index).data() as Float32Array;
    const address = pngAddress(width, height, painter(values, channels, kind === "weights"));
    const isMistake = trueLabels !== undefined && trueLabels[index] !== labels?.[index];
    const correction = isMistake ? html` ✗<br><b>is ${trueLabels[index]}</b>` : "";
    const label = labels && html`<figcaption>${labels[index]}${correction}</figcaption>`;
    return html`<figure class="${isMistake ? "mistake" : ""}"><img alt="picture ${index + 1}" src="${address}">${label}</figure>`;
  });
  const keys = Object.entries(legend).map(
    ([name, color]) => html`<li><i style="border-top: 8px solid rgb(${color.map(Number).join(" ")})"></i>${name}</li>`,
  );
  const wide = width > MAX_SMALL_WIDTH;
  const body = () => html`<ul class="legend">${keys}</ul><div class="pictures ${wide ? "large" : ""}">${figures}</div>`;
  return { title, caption, wide, body };
}
