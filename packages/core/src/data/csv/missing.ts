/** How programs write a missing value. Each is matched exactly, since "Na" or "none" can be a class. */
const SPELLINGS = new Set([
  "",
  "NA",
  "N/A",
  "n/a",
  "#N/A",
  "#NA",
  "<NA>",
  "NaN",
  "nan",
  "NAN",
  "NaT",
  "NULL",
  "null",
  "\\N",
  "?",
]);

/** How people mark one among numbers or dates. */
const MARKS = /^(-+|—|–|\.+|n\.?\/?a\.?|nil|none|null|nan|missing|unknown|#[\w/]+[!?]?)$/i;

/** Whether a trimmed cell of any column stands for no value. */
export function isMissing(text: string): boolean {
  return SPELLINGS.has(text);
}

/** Whether a trimmed cell in a column of numbers or dates stands for no value. */
export function isMissingMeasure(text: string): boolean {
  return isMissing(text) || MARKS.test(text);
}
