import { Tensor } from "@x/core";
import { checkFields } from "./checks.js";
import { type Heading, type Html, html, type Section } from "./html.js";
import { pngAddress, shade } from "./png.js";

type Rows = readonly (readonly number[])[];

/** What `confusionMatrix` draws. */
export interface ConfusionMatrix extends Partial<Heading> {
  /** Counts, with a row for each true class and a column for each predicted one. */
  matrix: Tensor | Rows;
  classes: readonly string[];
}

const MAX_CLASSES_IN_HALF_ROW = 10;
/** Beyond this the counts could not be read, and a picture stands in for the table. */
const MAX_CLASSES_IN_TABLE = 40;

function rowShares(row: readonly number[]): number[] {
  const total = row.reduce((sum, count) => sum + count, 0);
  return row.map((count) => count / (total || 1));
}

function drawTable(counts: Rows, classes: readonly string[]): Html {
  const rows = counts.map((row, target) => {
    const cells = rowShares(row).map((share, predicted) => {
      // The root keeps rare mistakes visible.
      const depth = Math.sqrt(share);
      const style = `background: rgb(${shade(depth).join(" ")})${depth > 0.7 ? "; color: white" : ""}`;
      return html`<td style="${style}">${row[predicted]}</td>`;
    });
    return html`<tr><th scope="row">${classes[target]}</th>${cells}</tr>\n`;
  });
  const header = classes.map((name) => html`<th scope="col"><span>${name}</span></th>`);
  return html`<table class="matrix"><thead><tr><th></th>${header}</tr></thead><tbody>${rows}</tbody></table>`;
}

function drawPicture(counts: Rows): Html {
  const shares = counts.flatMap(rowShares);
  const address = pngAddress(counts.length, counts.length, (pixel) => shade(Math.sqrt(shares[pixel])));
  return html`<img alt="confusion matrix of ${counts.length} classes" src="${address}">`;
}

/** Which classes are taken for which. */
export function confusionMatrix(content: ConfusionMatrix): Section {
  checkFields("confusionMatrix", content, ["classes"]);
  const {
    title = "Confusion matrix",
    caption = "Rows are the true classes, and columns the predicted ones.",
    matrix,
    classes,
  } = content;
  const counts = matrix instanceof Tensor ? (matrix.toArray() as number[][]) : matrix;
  const size = classes.length;
  if (counts?.length !== size || counts.some((row) => row?.length !== size)) {
    throw new RangeError(`confusionMatrix: ${size} classes need ${size} × ${size} counts`);
  }
  const body = (): Html => (size > MAX_CLASSES_IN_TABLE ? drawPicture(counts) : drawTable(counts, classes));
  return { title, caption, wide: size > MAX_CLASSES_IN_HALF_ROW, body };
}
