import { describe } from "../../checks/options.js";

/** Which of two numbers before the year is the day. */
export type DateOrder = "dayFirst" | "monthFirst";

/** A date as it is written. */
export interface WrittenDate {
  /** Milliseconds since 1970 under each order, by the clock of its own time zone. NaN where there is no such day. */
  readonly times: Readonly<Record<DateOrder, number>>;
}

const MONTHS = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME = /(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})(?:\2(\d{1,2}))?$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- /](\d{1,2})(?:st|nd|rd|th)?,?[- /](\d{4}|\d\d)$/i;
/** As in POSIX, two-digit years from this one on are in the last century. */
const FIRST_OLD_YEAR = 69;

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function timeOf(year: string, month: number | string, day: number | string): number {
  const century = year.length > 2 ? 0 : Number(year) >= FIRST_OLD_YEAR ? 1900 : 2000;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) ? date.getTime() : NaN;
}

/** The midnight that a date stands for if its day comes first, and if its month does. */
function readDay(text: string): number[] {
  const [, first, , second, lastYear] = YEAR_LAST.exec(text) ?? [];
  if (lastYear) return [timeOf(lastYear, second, first), timeOf(lastYear, first, second)];
  const [, year, mark, month, day] = YEAR_FIRST.exec(text) ?? [];
  const dayFirst = DAY_THEN_NAME.exec(text);
  const nameFirst = NAME_THEN_DAY.exec(text);
  let time = NaN;
  // 2020.5 is a number.
  if (year && (day || mark === "-")) time = timeOf(year, month, day ?? 1);
  else if (dayFirst) time = timeOf(dayFirst[3], monthNamed(dayFirst[2]), dayFirst[1]);
  else if (nameFirst) time = timeOf(nameFirst[3], monthNamed(nameFirst[1]), nameFirst[2]);
  return [time, time];
}

/** The date in a cell, if it holds one. */
export function readDate(text: string): WrittenDate | undefined {
  const [clock = "", hours = "0", minutes = "0", seconds = "0", half] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const sinceMidnight = ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  const [dayFirst, monthFirst] = readDay(text.slice(0, text.length - clock.length).replace(WEEKDAY, ""));
  if ((Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) || hour > 24 || Number(minutes) > 59) return undefined;
  return { times: { dayFirst: dayFirst + sinceMidnight, monthFirst: monthFirst + sinceMidnight } };
}

/**
 * The order of a column of dates: the only one under which all exist, or else the one that is `known`. It is null if it
 * makes no difference, and an error if the dates leave it open or contradict each other.
 */
export function findDateOrder(column: string, texts: readonly string[], known: DateOrder | null): DateOrder | null {
  const proofs = new Map<DateOrder, string>();
  let ambiguous: string | undefined;
  for (const text of texts) {
    const { dayFirst, monthFirst } = readDate(text)?.times ?? { dayFirst: 0, monthFirst: 0 };
    if (Number.isNaN(monthFirst)) proofs.set("dayFirst", text);
    else if (Number.isNaN(dayFirst)) proofs.set("monthFirst", text);
    else if (dayFirst !== monthFirst) ambiguous ??= text;
  }
  if (proofs.size > 1) {
    const [day, month] = [proofs.get("dayFirst"), proofs.get("monthFirst")].map(describe);
    throw new Error(`column ${describe(column)} has the day first in ${day}, but the month in ${month}; use one order`);
  }
  const [order = known] = proofs.keys();
  if (order !== null || ambiguous === undefined) return order;
  throw new Error(
    `column ${describe(column)}: ${describe(ambiguous)} could be day-first or month-first; ` +
      'set the option dateOrder to "dayFirst" or "monthFirst"',
  );
}
