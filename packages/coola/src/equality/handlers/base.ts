import { describe, readOptions } from "@x/core/internal";
import { Printable } from "../../text/printable.js";
import { haveSameType } from "../../types/type-of.js";
import type { EqualityConfig } from "../config.js";

/** The options of every handler. */
export interface HandlerOptions {
  /** The handler that is asked when this one cannot decide. */
  nextHandler?: BaseEqualityHandler | null;
}

/** One check in a chain. It gives a verdict, or passes the values on to the next handler. */
export abstract class BaseEqualityHandler extends Printable {
  #next: BaseEqualityHandler | null = null;
  /** Whether the link to `#next` closed a cycle when it was made. Every cycle has such a link. */
  #closedCycle = false;

  constructor(options?: HandlerOptions) {
    super();
    this.setNextHandler(readOptions(new.target.name, options, { nextHandler: null }).nextHandler);
  }

  /** The handler after this one, or null at the end of a chain. */
  get nextHandler(): BaseEqualityHandler | null {
    return this.#next;
  }

  /** Whether `actual` equals `expected`, by this handler and those after it. */
  abstract handle(actual: unknown, expected: unknown, config: EqualityConfig): boolean;

  /** Sets the handler after this one; null ends the chain here. Unlike `chain`, it accepts a cycle, which throws when used. */
  setNextHandler(handler: BaseEqualityHandler | null): void {
    this.#next = handler === null ? null : checkHandler("setNextHandler", handler);
    this.#closedCycle = this.#follow().repeated === this;
  }

  /** Sets the handler after this one, and returns it. A cycle is refused. */
  chain<Handler extends BaseEqualityHandler>(handler: Handler): Handler {
    this.#link("chain", [handler]);
    return handler;
  }

  /** Chains `handlers` in order after this one, and returns the last. A cycle is refused, and nothing changes. */
  chainAll(...handlers: BaseEqualityHandler[]): BaseEqualityHandler {
    this.#link("chainAll", handlers);
    return handlers.at(-1) ?? this;
  }

  /** The number of handlers from this one to the end. */
  getChainLength(): number {
    return this.#links().length;
  }

  /** Throws if the chain leads back into itself. */
  validateChain(): void {
    this.#links();
  }

  /** The chain, one numbered handler a line. */
  visualizeChain(): string {
    return this.#links()
      .map((handler, at) => `(${at}): ${handler}`)
      .join("\n");
  }

  /** Whether `other` is the same kind of handler, followed by an equal chain. */
  equal(other: unknown): boolean {
    this.validateChain();
    return haveSameType(this, other) && handlersAreEqual(this.#next, (other as this).#next);
  }

  /** The verdict of the rest of the chain. It throws if there is none. */
  protected handleNext(actual: unknown, expected: unknown, config: EqualityConfig): boolean {
    if (this.#next === null) throw new Error(`${this.constructor.name} cannot decide, and has no next handler`);
    if (this.#closedCycle) this.validateChain();
    return this.#next.handle(actual, expected, config);
  }

  #link(op: string, handlers: readonly BaseEqualityHandler[]): void {
    const rewired = [this, ...handlers.map((handler) => checkHandler(op, handler))];
    const last = rewired.pop() as BaseEqualityHandler;
    const planned = [...rewired, ...last.#links()];
    const repeated = planned.find((handler, at) => planned.indexOf(handler) < at);
    if (repeated) throw new Error(`${op}: the chain would have a cycle that leads back to ${repeated}`);
    for (const [at, handler] of rewired.entries()) handler.#next = handlers[at];
  }

  /** The distinct handlers from this one on, and the one that the chain then leads back to, if any. */
  #follow(): { links: BaseEqualityHandler[]; repeated: BaseEqualityHandler | null } {
    const links = new Set<BaseEqualityHandler>();
    let handler: BaseEqualityHandler | null = this;
    for (; handler !== null && !links.has(handler); handler = handler.#next) links.add(handler);
    return { links: [...links], repeated: handler };
  }

  #links(): BaseEqualityHandler[] {
    const { links, repeated } = this.#follow();
    if (repeated) throw new Error(`the chain of handlers has a cycle: it leads back to ${repeated}`);
    return links;
  }
}

/** Returns `value`, or throws unless it is a handler. */
export function checkHandler(op: string, value: unknown): BaseEqualityHandler {
  if (value instanceof BaseEqualityHandler) return value;
  throw new TypeError(`${op}: expected a BaseEqualityHandler, got ${describe(value)}`);
}

/** Chains `handlers` in order, and returns the first. */
export function createChain(...handlers: BaseEqualityHandler[]): BaseEqualityHandler {
  if (handlers.length === 0) throw new RangeError("createChain: expected at least one handler");
  const first = checkHandler("createChain", handlers[0]);
  first.chainAll(...handlers.slice(1));
  return first;
}

/** Whether two handlers are equal, or both missing. */
export function handlersAreEqual(a: BaseEqualityHandler | null, b: BaseEqualityHandler | null): boolean {
  return a === null || b === null ? a === b : a.equal(b);
}
