import type { Tensor } from "../tensor/tensor.js";
import type { AnyOp, Input } from "./op.js";

/** One call of an operation, as an interceptor sees it. */
export interface OpCall {
  readonly op: AnyOp;
  readonly inputs: readonly Input[];
  readonly attributes: unknown;
  /** The tensors that the call changes in place. */
  readonly written: readonly Tensor[];
}

/** Stands around every call, those inside a `decompose` included. `proceed` makes the call, and gives its outputs. */
export type Interceptor = (call: OpCall, proceed: () => Tensor[]) => Tensor[];

let interceptors: readonly Interceptor[] = [];

/** Passes each call through `interceptor` until the returned function is called. */
export function interceptOps(interceptor: Interceptor): () => void {
  interceptors = [...interceptors, interceptor];
  return () => {
    const position = interceptors.indexOf(interceptor);
    interceptors = interceptors.filter((_, index) => index !== position);
  };
}

/** Whether there is any interceptor. Without one, a call need not be described. */
export function isIntercepted(): boolean {
  return interceptors.length > 0;
}

/** Makes `call` through all interceptors, the latest outermost. */
export function intercepted(call: OpCall, proceed: () => Tensor[]): Tensor[] {
  return interceptors.reduce<() => Tensor[]>((inner, interceptor) => () => interceptor(call, inner), proceed)();
}
