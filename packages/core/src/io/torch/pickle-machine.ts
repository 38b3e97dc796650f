import { checkAvailable } from "../source.js";

const MAX_STEPS = 1_000_000;
const BYTES_PER_STEP = 256;

/** A Python dict: its keys and values in turn. */
export class PickledDict {
  constructor(readonly items: unknown[] = []) {}
}

/** An instance that gets its contents after it is made. */
export abstract class PickledObject {
  /** Takes the argument of Python's `__setstate__`. `machine` must be told of work that grows with it. */
  abstract setState(state: unknown, machine: PickleMachine): void;
}

/** A Python class, function or instance that has no counterpart here. Whatever a pickle puts into it is dropped. */
export class PickledUnknown extends PickledObject {
  /** Whether it has the attributes of a `torch.nn.Module`. */
  isModel = false;

  constructor(readonly name: string) {
    super();
  }

  setState(state: unknown): void {
    // A module's attributes start with PyTorch's own.
    if (state instanceof PickledDict) this.isModel = state.items.slice(0, 64).includes("_parameters");
  }
}

/** An `argparse.Namespace` or the like, whose attributes are its data. */
export class PickledNamespace extends PickledObject {
  attributes = new PickledDict();

  setState(state: unknown): void {
    if (!(state instanceof PickledDict)) throw malformed("the attributes of a namespace are not a dict");
    this.attributes = state;
  }
}

/** The steps that copying a value counts as. */
export function copyCost(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return value.length / BYTES_PER_STEP;
  return Array.isArray(value) ? value.length : value instanceof PickledDict ? value.items.length : 0;
}

/** What a pickle may refer to outside itself. */
export interface PickleWorld {
  /** What `module.name` stands for. */
  findGlobal(name: string): unknown;
  /** What stands for the result of calling something that `findGlobal` gave. */
  call(callee: unknown, args: readonly unknown[], machine: PickleMachine): unknown;
  /** What a persistent id stands for. */
  findPersistent(id: unknown): unknown;
}

/** The error for a pickle that Python would not have written. */
export function malformed(fault: string): Error {
  return new Error(`the pickle is damaged: ${fault}`);
}

/** The state of a pickle that is being read: a position, a stack and a memo. */
export class PickleMachine {
  readonly memo = new Map<number, unknown>();
  #stack: unknown[] = [];
  /** The stacks below each open mark. */
  readonly #marked: unknown[][] = [];
  #steps = 0;

  constructor(
    readonly bytes: Buffer,
    public position: number,
    readonly world: PickleWorld,
  ) {}

  /** Counts work, so that a small file cannot take long. */
  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw new RangeError(`the pickle takes more than ${MAX_STEPS} steps to read`);
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number): number {
    checkAvailable(length, this.bytes.length - this.position);
    this.position += length;
    return this.position - length;
  }

  unsigned(width: number): number {
    return width === 8
      ? Number(this.bytes.readBigUInt64LE(this.skip(8)))
      : this.bytes.readUIntLE(this.skip(width), width);
  }

  /** Bytes that follow their count, which takes `width` bytes. */
  counted(width: number): Buffer {
    return this.bytes.subarray(this.skip(this.unsigned(width)), this.position);
  }

  line(): string {
    const end = this.bytes.indexOf("\n", this.position);
    return this.bytes.toString("utf8", this.skip((end < 0 ? this.bytes.length : end) + 1 - this.position), end);
  }

  push(value: unknown): void {
    this.#stack.push(value);
  }

  top(): unknown {
    if (this.#stack.length === 0) throw malformed("its stack is empty");
    return this.#stack.at(-1);
  }

  /** The top `count` values, oldest first. */
  pop(count: number): unknown[] {
    if (this.#stack.length < count) throw malformed("its stack is empty");
    return this.#stack.splice(this.#stack.length - count);
  }

  mark(): void {
    this.#marked.push(this.#stack);
    this.#stack = [];
  }

  /** The values since the last mark. */
  popMark(): unknown[] {
    const [values, below] = [this.#stack, this.#marked.pop()];
    if (!below) throw malformed("a mark is missing");
    this.#stack = below;
    return values;
  }
}
