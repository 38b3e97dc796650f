import { types } from "node:util";
import { isObject } from "@x/core/internal";
import { ownKeys } from "../../types/entries.js";
import { haveSameType } from "../../types/type-of.js";
import type { EqualityConfig } from "../config.js";
import { Frame } from "../trail.js";
import { valuesDiffer } from "../walk.js";
import { openEntries, openFields, openMembers, sameLength } from "./containers.js";

/** An object that can compare itself with another. */
export interface Comparable {
  equal(other: unknown, options?: { equalNan?: boolean }): boolean;
}

/** Whether `value` has an `equal` method. */
export function isComparable(value: unknown): value is Comparable {
  return typeof (value as Partial<Comparable> | null)?.equal === "function";
}

function bytesOf(value: ArrayBufferLike | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** The verdict on two built-in objects of one type, whose contents are not fields; undefined for other objects. */
function compareBuiltIn<T extends object>(actual: T, expected: T, equalNan: boolean): boolean | undefined {
  if (types.isDate(actual) || types.isBoxedPrimitive(actual)) {
    const [left, right] = [actual.valueOf(), expected.valueOf()];
    return left === right || (equalNan && Object.is(left, right));
  }
  if (types.isRegExp(actual) || actual instanceof URL) return String(actual) === String(expected);
  if (types.isAnyArrayBuffer(actual) || types.isDataView(actual)) {
    return Buffer.compare(bytesOf(actual), bytesOf(expected as typeof actual)) === 0;
  }
  return undefined;
}

/** What an error says is not among its enumerable fields. */
function errorFields(error: Error): object {
  return { ...error, name: error.name, message: error.message, cause: error.cause };
}

/** Compares, without tolerance, two values that have no tester of their own. */
export function openInstances(actual: unknown, expected: unknown, outer: EqualityConfig): Frame | boolean {
  if (actual === expected) return true;
  if (!isObject(actual) || !haveSameType(actual, expected)) {
    return (outer.equalNan && Object.is(actual, expected)) || valuesDiffer(actual, expected, outer);
  }
  const config = outer.exact();
  const other = expected as typeof actual;
  const verdict = isComparable(actual) ? Boolean(actual.equal(other)) : compareBuiltIn(actual, other, config.equalNan);
  if (verdict !== undefined) return verdict || valuesDiffer(actual, other, config);
  if (actual instanceof Set) return openMembers(actual, other as typeof actual, config);
  if (actual instanceof Map) return openEntries(actual, other as typeof actual, config);
  if (Array.isArray(actual)) {
    const items = other as unknown[];
    return sameLength(actual.length, items.length, config) && new Frame(actual, items, actual, items, null, config);
  }
  if (actual instanceof Error) {
    const fields = openFields(errorFields(actual), errorFields(other as Error), config);
    return fields && new Frame(actual, other, fields.actualChildren, fields.expectedChildren, fields.keys, config);
  }
  if (ownKeys(actual).length > 0 || Object.getPrototypeOf(actual) === Object.prototype) {
    return openFields(actual, other, config);
  }
  return config.differ(() => "two distinct instances have no equal method and no fields to compare");
}
