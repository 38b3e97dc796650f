import { describe } from "../checks/options.js";
import { type Backend, backendOf, type Device } from "../device/backend.js";
import { type DType, ELEMENT_BYTES, isFloating } from "../device/dtype.js";
import { Storage } from "../device/storage.js";
import type { Edge, GradFn, LazyGradient, ViewOrigin } from "./graph.js";
import { isLeafEdge } from "./graph.js";
import { lazyElements } from "./lazy-elements.js";
import { contiguousStrides, countElements, formatShape, type Shape, sameShape } from "./shape.js";
import { isRowMajor } from "./strides.js";

/** The key of a method that only `replaceData` may call. */
export const SHARE_MEMORY = Symbol("shareMemory");

/**
 * An n-dimensional array that records its operations for differentiation. Make one with `tensor`, `zeros`, `randn`
 * and the like. Its memory is reclaimed automatically.
 */
export class Tensor {
  /** The size of each dimension. */
  declare readonly shape: Shape;
  /** The type of the elements. */
  declare readonly dtype: DType;
  /** @internal What `toEqual` and `assert.deepStrictEqual` compare, beside the shape and the dtype. */
  declare readonly elements: object;

  // These are private so that those comparisons, which read all own properties, do not see them.
  #storage: Storage;
  #strides: Shape;
  #offset: number;
  #edge: Edge | null = null;
  #origin: ViewOrigin | null = null;
  #grad: Tensor | LazyGradient | null = null;

  /** @internal */
  constructor(storage: Storage, dtype: DType, shape: Shape, strides: Shape, offset: number) {
    if (!(storage instanceof Storage)) throw new TypeError("Tensor: use tensor(data) to make a tensor");
    this.#storage = storage;
    this.#strides = strides;
    this.#offset = offset;
    this.dtype = dtype;
    this.shape = shape;
    this.elements = lazyElements(this);
  }

  /** @internal */
  get storage(): Storage {
    return this.#storage;
  }

  /** @internal */
  get strides(): Shape {
    return this.#strides;
  }

  /** @internal */
  get offset(): number {
    return this.#offset;
  }

  /** @internal Its place in the graph, if it needs gradients. That of a view may be stale: see `currentEdge`. */
  get edge(): Edge | null {
    return this.#edge;
  }

  /** @internal */
  set edge(edge: Edge | null) {
    this.#edge = edge;
  }

  /** @internal Set on a view, so that writes through it and to its base reach the graph. */
  get origin(): ViewOrigin | null {
    return this.#origin;
  }

  /** @internal */
  set origin(origin: ViewOrigin | null) {
    this.#origin = origin;
  }

  /** @internal `grad`, without its checks. */
  get storedGrad(): Tensor | LazyGradient | null {
    return this.#grad;
  }

  /** @internal */
  set storedGrad(grad: Tensor | LazyGradient | null) {
    this.#grad = grad;
  }

  /** @internal Makes this tensor show the memory of `source`, in its dtype and layout. */
  [SHARE_MEMORY](source: Tensor): void {
    this.#storage = source.#storage;
    this.#strides = source.#strides;
    this.#offset = source.#offset;
    Object.assign(this, { dtype: source.dtype, shape: source.shape });
  }

  /** Where the elements live. */
  get device(): Device {
    return this.storage.backend.device;
  }

  /** The number of dimensions. */
  get ndim(): number {
    return this.shape.length;
  }

  /** Whether operations on this tensor are recorded for `backward`. It can be set on a leaf. */
  get requiresGrad(): boolean {
    return this.edge !== null || (this.origin?.tracked === true && this.origin.base.edge !== null);
  }

  set requiresGrad(requiresGrad: boolean) {
    this.requiresGrad_(requiresGrad);
  }

  /** Whether no recorded operation made this tensor. Only leaves keep their `grad`, unless `retainGrad` is called. */
  get isLeaf(): boolean {
    return this.edge === null ? !this.requiresGrad : isLeafEdge(this.edge);
  }

  /** The operation that made this tensor, or null for a leaf. */
  get gradFn(): GradFn | null {
    return this.isLeaf ? null : { name: this.edge?.node.name ?? "view" };
  }

  /** The gradient that `backward` has accumulated, or null. */
  get grad(): Tensor | null {
    if (this.#grad !== null && !(this.#grad instanceof Tensor)) this.#grad = this.#grad.toDense();
    return this.#grad;
  }

  set grad(grad: Tensor | null) {
    if (grad !== null && !(sameShape(checkTensor("grad", grad).shape, this.shape) && grad.dtype === this.dtype)) {
      const [expected, got] = [this, grad].map(({ dtype, shape }) => `${dtype} ${formatShape(shape)}`);
      throw new TypeError(`grad: expected ${expected}, got ${got}`);
    }
    this.storedGrad = grad;
  }

  /** The number of elements. */
  numel(): number {
    return countElements(this.shape);
  }

  /** Whether the elements lie in row-major order with no gaps. */
  isContiguous(): boolean {
    return isRowMajor(this);
  }

  /** Whether the dtype is one of the floating-point types. */
  isFloatingPoint(): boolean {
    return isFloating(this.dtype);
  }

  /** Frees the memory now, which is never necessary. Using this tensor or a view of it afterwards throws. */
  dispose(): void {
    this.storage.dispose();
  }

  /** `dispose`, for `using` declarations. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** A contiguous tensor whose elements are not initialised. `shape` is trusted and kept. */
export function allocate(shape: Shape, dtype: DType, backend: Backend = backendOf()): Tensor {
  const bytes = countElements(shape) * ELEMENT_BYTES[dtype];
  backend.memory.collectIfDue(bytes);
  const storage = new Storage(backend, bytes);
  return new Tensor(storage, dtype, shape, contiguousStrides(shape), 0);
}

/** `allocate` on the device of `like`, and by default with its shape and dtype. */
export function allocateLike(like: Tensor, shape: Shape = like.shape, dtype: DType = like.dtype): Tensor {
  return allocate(shape, dtype, like.storage.backend);
}

/** The memory of `source` under another layout, unknown to autograd. */
export function alias(
  source: Tensor,
  shape: Shape = source.shape,
  strides: Shape = source.strides,
  offset: number = source.offset,
): Tensor {
  return new Tensor(source.storage, source.dtype, shape, strides, offset);
}

/** The memory of `source` at the place `edge` in the graph. */
export function aliasAt(source: Tensor, edge: Edge | null): Tensor {
  const tensor = alias(source);
  tensor.edge = edge;
  return tensor;
}

/** Throws unless all tensors have one dtype, which it returns. */
export function commonDType(op: string, first: Tensor, ...rest: (Tensor | null)[]): DType {
  const odd = rest.find((tensor) => tensor !== null && checkTensor(op, tensor).dtype !== first.dtype);
  if (odd) throw new TypeError(`${op}: dtypes differ: ${first.dtype} and ${odd.dtype}; convert one with to()`);
  return first.dtype;
}

/** Returns `value`, or throws unless it is a tensor. */
export function checkTensor(op: string, value: unknown, name: string = "the argument"): Tensor {
  if (value instanceof Tensor) return value;
  throw new TypeError(`${op}: ${name} must be a tensor, got ${describe(value)}`);
}

/** Returns `value`, or throws unless it is a floating-point tensor. */
export function checkFloating(op: string, value: unknown, name: string = "the input"): Tensor {
  const tensor = checkTensor(op, value, name);
  if (isFloating(tensor.dtype)) return tensor;
  throw new TypeError(`${op}: ${name} must be floating-point, got ${tensor.dtype}; convert it with to("float32")`);
}
