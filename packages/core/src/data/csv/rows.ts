import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";

const NO_BREAK_SPACES = /[\u00a0\u202f]/g;
const CHUNK_BYTES = 2 ** 18;
const [LINE_FEED, CARRIAGE_RETURN, END_OF_FILE] = [0x0a, 0x0d, 0x1a];

/** In place of a delimiter: any run of spaces and tabs. */
export const ALIGNED = " \t";

/** A row that is not blank, numbered from 1 as a spreadsheet would show it. */
export interface Row {
  number: number;
  cells: string[];
}

/** Whole lines of UTF-8 text, each ending in "\n" whatever system wrote it. Other work can run between chunks. */
async function* lineChunks(text: Buffer, rowsRead: () => number): AsyncGenerator<string> {
  const length = text.at(-1) === END_OF_FILE ? text.length - 1 : text.length;
  let [size, rowsBefore] = [CHUNK_BYTES, -1];
  for (let start = 0, end = 0; start < length; start = end) {
    // The parser starts an unfinished row anew with each chunk. Doubling keeps an unclosed quote from taking minutes.
    size = rowsRead() === rowsBefore ? 2 * size : CHUNK_BYTES;
    rowsBefore = rowsRead();
    end = Math.min(start + size, length);
    while (end < length && text[end - 1] !== LINE_FEED && text[end - 1] !== CARRIAGE_RETURN) end++;
    if (end < length && text[end] === LINE_FEED) end++;
    const lines = text.toString("utf8", start, end).replace(/\r\n?/g, "\n");
    yield lines.endsWith("\n") ? lines : `${lines}\n`;
    await setImmediate();
  }
}

/**
 * A name or a label as it is compared: trimmed, composed, with plain spaces, and without the quotes that a space before
 * them leaves.
 */
export function cleanText(cell: string): string {
  const text = cell.trim();
  const isQuoted = text.length > 1 && cell[0] !== '"' && text[0] === '"' && text.endsWith('"');
  return (isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text).normalize().replace(NO_BREAK_SPACES, " ");
}

/** How many cells there are up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

/** Calls `visit` with each row that is not blank, until it returns false. */
export async function forEachRow(text: Buffer, delimiter: string, visit: (row: Row) => boolean): Promise<void> {
  const { default: Papa } = await import("papaparse");
  let number = 0;
  const isAligned = delimiter === ALIGNED;
  const lines = Readable.from(lineChunks(text, () => number));
  const input = isAligned ? lines.map((chunk: string) => chunk.replaceAll("\t", " ")) : lines;
  try {
    await new Promise<unknown>((complete, error) => {
      Papa.parse<string[]>(input, {
        delimiter: isAligned ? " " : delimiter,
        newline: "\n",
        step({ data, errors }, parser) {
          const cells = isAligned ? data.filter((cell) => cell !== "") : data;
          number++;
          if (errors.length > 0) {
            throw new Error(`row ${number}: a quoted cell is not closed properly; a quote inside one must be doubled`);
          }
          if (filledWidth(cells) > 0 && !visit({ number, cells })) parser.abort();
        },
        complete,
        error,
      });
    });
  } finally {
    input.destroy();
  }
}
