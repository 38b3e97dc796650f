import { describe } from "../checks/options.js";
import { observeLaunches } from "../device/backend.js";
import { ELEMENT_BYTES } from "../device/dtype.js";
import type { KernelArgument } from "../device/wire.js";
import { Tensor } from "../tensor/tensor.js";

/** The calls of one kernel, added up. */
export interface OpProfile {
  /** The kernel's name. An operation made of several kernels shows as those. */
  name: string;
  calls: number;
  milliseconds: number;
  /** The size of the tensors that the calls were given, results included. A broadcast element counts once. */
  bytes: number;
}

/** What `profile` measured. It prints as a table. */
export interface Profile<Value> {
  /** What the function returned. */
  value: Value;
  /** The whole time. What the kernels leave of it went to JavaScript, allocation and garbage collection. */
  milliseconds: number;
  /** The kernels that ran, the slowest first. */
  ops: OpProfile[];
  toString(): string;
}

function bytesOf(argument: KernelArgument): number {
  if (!(argument instanceof Tensor)) return 0;
  const { shape, strides, dtype } = argument;
  return shape.reduce((bytes, size, dim) => bytes * (strides[dim] ? size : Math.min(size, 1)), ELEMENT_BYTES[dtype]);
}

function formatTable(ops: readonly OpProfile[], total: number): string {
  const time = (ms: number): string[] => [ms.toFixed(2), `${((100 * ms) / (total || 1)).toFixed(1)}%`];
  const outside = ops.reduce((left, op) => left - op.milliseconds, total);
  const rows = [
    ["op", "ms", "share", "calls", "MB"],
    ...ops.map((op) => [op.name, ...time(op.milliseconds), String(op.calls), (op.bytes / 2 ** 20).toFixed(1)]),
    ["outside kernels", ...time(outside)],
    ["total", ...time(total)],
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  ")).join("\n");
}

function createProfile<Value>(value: Value, milliseconds: number, ops: OpProfile[]): Profile<Value> {
  ops.sort((a, b) => b.milliseconds - a.milliseconds);
  const table = { value: () => formatTable(ops, milliseconds) };
  const printing = { toString: table, [Symbol.for("nodejs.util.inspect.custom")]: table };
  return Object.defineProperties({ value, milliseconds, ops }, printing);
}

/**
 * Runs `body` and measures the time and bytes of each kernel that it calls. For an async function it gives a promise,
 * and counts whatever else this thread computes in the meantime.
 *
 * @example
 * ```ts
 * import { profile, randn } from "@x/core";
 *
 * console.log(profile(() => randn([512, 512]).softmax(1)));
 * ```
 */
export function profile<Value>(body: () => Promise<Value>): Promise<Profile<Value>>;
export function profile<Value>(body: () => Value): Profile<Value>;
export function profile(body: () => unknown): Profile<unknown> | Promise<Profile<unknown>> {
  if (typeof body !== "function") throw new TypeError(`profile: expected a function, got ${describe(body)}`);
  const ops = new Map<string, OpProfile>();
  const stop = observeLaunches((name, args, milliseconds) => {
    const op = ops.get(name) ?? { name, calls: 0, milliseconds: 0, bytes: 0 };
    ops.set(name, op);
    op.calls++;
    op.milliseconds += milliseconds;
    for (const argument of args) op.bytes += bytesOf(argument);
  });
  const start = performance.now();
  const finish = (value: unknown): Profile<unknown> =>
    createProfile(value, performance.now() - start, [...ops.values()]);
  let result: unknown;
  try {
    result = body();
    return result instanceof Promise ? result.then(finish).finally(stop) : finish(result);
  } finally {
    if (!(result instanceof Promise)) stop();
  }
}
