import { describe } from "@x/core/internal";
import { type Dict, readDict, readDicts } from "./dicts.js";

/** An array for each key of the first row. A row that lacks one of those keys throws, and further keys are left out. */
export function convertToDictOfLists<Value>(rows: readonly Dict<Value>[]): Record<string, Value[]> {
  const op = "convertToDictOfLists";
  const records = readDicts(op, rows);
  const columnOf = (key: string | symbol): Value[] =>
    records.map((record, index) => {
      if (record.has(key)) return record.get(key) as Value;
      throw new RangeError(`${op}: row ${index} lacks the key ${describe(key)}`);
    });
  return Object.fromEntries(Array.from(records[0]?.keys() ?? [], (key) => [key, columnOf(key)]));
}

/** An object for each position in the columns, which must be arrays of one length. */
export function convertToListOfDicts<Value>(columns: Dict<readonly Value[]>): Record<string, Value>[] {
  const op = "convertToListOfDicts";
  const entries = [...readDict(op, "the columns", columns)];
  if (entries.length === 0) return [];
  const [firstKey, first] = entries[0];
  for (const [key, column] of entries) {
    if (!Array.isArray(column))
      throw new TypeError(`${op}: ${describe(key)} must be an array, got ${describe(column)}`);
    if (column.length === first.length) continue;
    throw new RangeError(
      `${op}: ${describe(key)} has ${column.length} items, but ${describe(firstKey)} has ${first.length}`,
    );
  }
  return Array.from(first, (_, row) => Object.fromEntries(entries.map(([key, column]) => [key, column[row]])));
}
