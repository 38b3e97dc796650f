import { types } from "node:util";
import { type Shape, Tensor } from "@x/core";
import { formatShape, isObject } from "@x/core/internal";
import { isIdentifier } from "../text/path.js";
import { dtypeOf, shapeOf } from "../types/array-view.js";
import { entriesOf } from "../types/entries.js";
import { ForeignType } from "../types/foreign-types.js";
import { isPlainData, prototypeOf, typeName } from "../types/type-of.js";
import { CIRCULAR, isAncestor } from "./ancestors.js";

const SHAPED_FOREIGN: unknown[] = [ForeignType.NDArray.prototype, ForeignType.TfjsTensor.prototype];

/** A container shows this many items at most, and only its first once the whole text has this many characters. */
const MAX_ITEMS = 100;
const MAX_CHARACTERS = 2000;
/** Asks whether there is room for another item. */
const ROOM = Symbol("room");

/** Text, a part of a container that is still to be written, or a question. */
type Piece = string | { part: unknown } | typeof ROOM;
type Pieces = Generator<Piece, void, boolean>;

function quote(text: string): string {
  return text.length > MAX_CHARACTERS ? `${JSON.stringify(text.slice(0, MAX_CHARACTERS))}...` : JSON.stringify(text);
}

function keyLiteral(key: unknown): string {
  if (typeof key === "symbol") return `[${String(key)}]`;
  return isIdentifier(key) || /^(0|[1-9]\d*)$/.test(key as string) ? (key as string) : JSON.stringify(key);
}

function* enclosed<Item>(open: string, items: Iterable<Item>, close: string, pieces: (item: Item) => Piece[]): Pieces {
  let count = 0;
  yield open;
  for (const item of items) {
    if (count > 0) yield ", ";
    if (count === MAX_ITEMS || (count > 0 && !(yield ROOM))) {
      yield "...";
      break;
    }
    for (const piece of pieces(item)) yield piece;
    count++;
  }
  yield close;
}

function fields(open: string, object: object): Pieces {
  return enclosed(open, entriesOf(object), "}", ([key, part]) => [`${keyLiteral(key)}: `, { part }]);
}

/** The text of a value, or the pieces of a container. */
function spell(value: unknown): string | Pieces {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (!isObject(value))
    return typeof value === "function" ? `[Function ${value.name || "(anonymous)"}]` : String(value);
  if (Array.isArray(value)) return enclosed("[", value, "]", (part) => [{ part }]);
  if (isPlainData(value)) return fields("{", value);
  const name = typeName(value);
  if (value instanceof Set) return enclosed(`${name} {`, value, "}", (part) => [{ part }]);
  if (value instanceof Map)
    return enclosed(`${name} {`, value, "}", ([key, part]) => [{ part: key }, " => ", { part }]);
  if (value instanceof Tensor || types.isTypedArray(value) || SHAPED_FOREIGN.includes(prototypeOf(value))) {
    return `${name}(shape=${formatShape(shapeOf(value) as Shape)}, dtype=${dtypeOf(value)})`;
  }
  if (types.isDate(value)) return value.toJSON() ?? "Invalid Date";
  const printsItself = typeof value.toString === "function" && value.toString !== Object.prototype.toString;
  return printsItself ? String(value) : fields(`${name} {`, value);
}

/**
 * A value of any depth in the manner of source code, with long containers and strings cut short. Tensors and typed
 * arrays show their shape and dtype.
 */
export function literal(root: unknown): string {
  const stack: [container: unknown, rest: Pieces][] = [];
  const open = new Set<unknown>();
  const start = (value: unknown): string => {
    const spelling = spell(value);
    if (typeof spelling === "string") return spelling;
    stack.push([value, spelling]);
    open.add(value);
    return "";
  };
  let text = start(root);
  while (stack.length > 0) {
    const next = stack[stack.length - 1][1].next(text.length < MAX_CHARACTERS);
    if (next.done) open.delete(stack.pop()?.[0]);
    else if (typeof next.value === "string") text += next.value;
    else if (next.value === ROOM) continue;
    else text += open.has(next.value.part) || isAncestor(next.value.part) ? CIRCULAR : start(next.value.part);
  }
  return text;
}

/** `literal`, except that a primitive has no quotes or suffix. */
export function plainText(value: unknown): string {
  return typeof value === "string" || typeof value === "bigint" ? String(value) : literal(value);
}
