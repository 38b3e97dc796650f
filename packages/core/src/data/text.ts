import { isAscii, isUtf8 } from "node:buffer";
import { describe } from "../checks/options.js";
import { CHUNK_BYTES } from "../io/byte-reader.js";

const LINE_FEED = 0x0a;
const UTF8_MARK = Buffer.from("\ufeff");

function createDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new RangeError(`unknown encoding ${describe(encoding)}; expected a name such as "utf-8" or "windows-1250"`);
  }
}

function transcode(bytes: Buffer, encoding: string): Buffer {
  const decoder = createDecoder(encoding);
  const parts: Buffer[] = [];
  try {
    // Streaming avoids the limit on a string's length, and a shortcut in Node that takes windows-1252 for Latin-1.
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      parts.push(Buffer.from(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true })));
    }
    parts.push(Buffer.from(decoder.decode()));
  } catch {
    throw new Error(`the text is not valid ${encoding}; name its encoding with the option encoding`);
  }
  return Buffer.concat(parts);
}

/** UTF-16 shows in its byte-order mark, or else in the zero half of its digits and delimiters. */
function detectUtf16(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, 4096);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) throw new Error("the text is UTF-32; save it as UTF-8");
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === "\0") zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** The lines that are not plain ASCII, with their numbers. */
function* accentedLines(bytes: Buffer): Generator<[number: number, line: Buffer]> {
  for (let [number, start] = [1, 0]; start < bytes.length; number++) {
    const line = bytes.subarray(start, bytes.indexOf(LINE_FEED, start) + 1 || bytes.length);
    if (!isAscii(line)) yield [number, line];
    start += line.length;
  }
}

/** Latin scripts have a few accented letters among ASCII ones. Other scripts give long runs of high bytes. */
function looksWestern(line: Buffer): boolean {
  let run = 0;
  return line.every((byte) => {
    run = byte < 0x80 ? 0 : run + 1;
    return run <= 3;
  });
}

/** Throws unless text that is not UTF-8 is likely windows-1252. Mostly valid lines would be garbled if read so. */
function checkWestern(bytes: Buffer): void {
  let [validLead, firstInvalid, firstForeign] = [0, 0, 0];
  for (const [number, line] of accentedLines(bytes)) {
    const isValid = isUtf8(line);
    validLead += isValid ? 1 : -1;
    if (!isValid) firstInvalid ||= number;
    if (!looksWestern(line)) firstForeign ||= number;
  }
  if (validLead >= 0) throw new Error(`line ${firstInvalid} is not UTF-8, though other lines are; type its text again`);
  if (firstForeign === 0) return;
  throw new Error(
    `line ${firstForeign} is not UTF-8; name the code page with the option encoding, such as "windows-1251"`,
  );
}

/**
 * Text as UTF-8 without a byte-order mark. Without `encoding`, UTF-8 and UTF-16 are recognised, and other text that
 * looks Western is read as windows-1252, with a warning that names the file as `name`.
 */
export function decodeText(bytes: Buffer, name: string, encoding?: string): Buffer {
  const known = encoding ?? detectUtf16(bytes);
  if (known !== undefined) return transcode(bytes, known);
  if (bytes.includes(0)) throw new Error(`the file is not text: byte ${bytes.indexOf(0) + 1} is zero`);
  if (bytes.subarray(0, 3).equals(UTF8_MARK)) return isUtf8(bytes) ? bytes.subarray(3) : transcode(bytes, "utf-8");
  if (isUtf8(bytes)) return bytes;
  checkWestern(bytes);
  process.emitWarning(`${name} is not UTF-8 and was read as windows-1252; the option encoding names the code page`, {
    code: "X_ASSUMED_ENCODING",
  });
  return transcode(bytes, "windows-1252");
}
