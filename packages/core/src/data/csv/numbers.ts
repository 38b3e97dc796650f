import { describe } from "../../checks/options.js";

/** The character before the fraction of a number. */
export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
/** Either a fraction of three digits or a count of thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const CURRENCY = /^(\p{Sc}|[A-Z]{1,2}\$|EUR|USD|GBP|CHF|JPY)\s*|\s*(\p{Sc}|EUR|USD|GBP|CHF|JPY|kr\.?|zł|%)$/gu;

function otherMark(mark: string): DecimalMark {
  return mark === "." ? "," : ".";
}

/** The value of a few digits and nothing else, which most cells of a large file are; otherwise -1. */
function smallCount(cell: string): number {
  if (cell.length === 0 || cell.length > 9) return -1;
  let value = 0;
  for (let at = 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function cleanNumber(cell: string): string {
  const text = cell.trim();
  const bare = text[0] === '"' && text.endsWith('"') ? text.slice(1, -1).trim() : text;
  return bare[0] === "\u2212" ? `-${bare.slice(1)}` : bare;
}

/** Whether a cell is a number under either decimal mark. */
export function looksNumeric(cell: string): boolean {
  const text = cleanNumber(cell);
  return PLAIN.test(text) || GROUPED.test(text);
}

/** East Asian keyboards type wide forms of the digits and signs. */
const FULL_WIDTH = /[\uff01-\uff5e]/g;

/** The digits of an amount, without its currency or percent sign. Accountants write a negative one in brackets. */
export function bareNumber(text: string): string {
  const [, sign, rest] = /^([-+\u2212(]?)\s*(.*?)$/s.exec(
    text.replace(FULL_WIDTH, (wide) => wide.normalize("NFKC")),
  ) as RegExpExecArray;
  if (sign === "(" && !rest.endsWith(")")) return text;
  const amount = sign === "(" ? rest.slice(0, -1) : rest;
  const digits = amount.replace(CURRENCY, "");
  // Dollars are never written with a decimal comma and three digits after it.
  const plain = amount.startsWith("$") && /^\d{1,3},\d{3}$/.test(digits) ? digits.replace(",", "") : digits;
  return (sign === "(" ? "-" : sign) + plain;
}

/** Reads the numbers of one file, and sees to it that all use one decimal mark. */
export class NumberReader {
  readonly #given: DecimalMark | undefined;
  readonly #customary: DecimalMark;
  /** The first cell that proves each mark to be the decimal one. */
  readonly #proofs = new Map<DecimalMark, string>();
  /** The first cell in which each mark was taken for the decimal one without proof. */
  readonly #guesses = new Map<DecimalMark, string>();

  /** Without a `given` mark, the `customary` one holds where no cell proves the other. */
  constructor(given: DecimalMark | undefined, customary: DecimalMark) {
    this.#given = given;
    this.#customary = customary;
  }

  /** The value of a cell, or undefined if it holds no number. `place` names the cell for an error. */
  read(cell: string, place: () => string): number | undefined {
    const count = smallCount(cell);
    if (count >= 0) return count;
    const text = cleanNumber(cell);
    if (PLAIN.test(text)) {
      const mark = text.includes(".") ? "." : text.includes(",") ? "," : undefined;
      if (mark === undefined) return Number(text);
      if (mark !== this.#given && !this.#proofs.has(mark)) {
        const isAmbiguous = AMBIGUOUS.test(text);
        if (isAmbiguous && this.#given) return Number(text.replace(mark, ""));
        if (!isAmbiguous) this.#prove(mark, text, place);
        else if (!this.#guesses.has(mark)) this.#guesses.set(mark, `${place()}: ${describe(text)}`);
      }
      return Number(mark === "," ? text.replace(",", ".") : text);
    }
    const [, grouping, fractionMark] = GROUPED.exec(text) ?? [];
    if (grouping === undefined) return /^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : undefined;
    const mark = fractionMark ?? (".,".includes(grouping) ? otherMark(grouping) : undefined);
    if (mark) this.#prove(mark as DecimalMark, text, place);
    return Number(text.replaceAll(grouping, "").replace(",", "."));
  }

  /** The decimal mark, going by the cells that have been read. */
  get mark(): DecimalMark {
    const [proven] = this.#proofs.keys();
    return this.#given ?? proven ?? this.#customary;
  }

  /** Throws if, now that every cell is read, a guess has turned out to be unfounded. */
  checkGuesses(): void {
    const guess = this.#guesses.get(otherMark(this.mark));
    if (guess === undefined) return;
    throw new Error(`${guess} may be a fraction or thousands; set the option decimal to "." or ","`);
  }

  #prove(mark: DecimalMark, text: string, place: () => string): void {
    if (this.#proofs.has(mark)) return;
    const cell = `${place()}: ${describe(text)}`;
    const contrary = this.#given === otherMark(mark) ? "the option decimal" : this.#proofs.get(otherMark(mark));
    if (contrary) throw new Error(`${cell} has "${mark}" as its decimal mark, unlike ${contrary}; use one throughout`);
    this.#proofs.set(mark, cell);
  }
}
