import { enableGrad, noGrad, Tensor, zeros } from "@x/core";
import {
  accumulatorType,
  checkRange,
  type Defaults,
  describe,
  type GradientRows,
  gradientRowsOf,
  isObject,
  isPlainObject,
  readOptions,
} from "@x/core/internal";
import { exportState, importState, type OptimizerStateDict, type StateShapes } from "./saved-state.js";

/** Parameters that share their options. The options may be changed between steps. */
export type ParameterGroup<Options> = Required<Options> & {
  readonly params: Tensor[];
  /** The learning rate before any schedule, which the first scheduler notes. */
  initialLr?: number;
};

/** What an optimizer is built over: tensors, or groups of them with options of their own. */
export type OptimizerParameters<Options> = Iterable<Tensor> | Iterable<Options & { params: Iterable<Tensor> }>;

/**
 * What an optimizer remembers of one parameter. Its other entries are tensors, shaped like the parameter or 0-d, in
 * at least float32, since the small squares that are averaged would vanish in 16 bits.
 */
export interface ParameterState {
  /** The number of updates so far. */
  step: number;
}

function toList<Item>(op: string, items: Iterable<Item>): Item[] {
  // The rows of a tensor are not what was meant, and would never get a gradient.
  if (isObject(items) && Symbol.iterator in items && !(items instanceof Tensor)) return [...items];
  throw new TypeError(`${op}: expected a list of parameters such as model.parameters(), got ${describe(items)}`);
}

/** The base of optimizers. A subclass gives its defaults, its state and the update of one parameter. */
export abstract class Optimizer<
  Options extends { lr?: number } = { lr?: number },
  State extends ParameterState = ParameterState,
> {
  /** The parameters, grouped by their options. */
  readonly paramGroups: ParameterGroup<Options>[] = [];
  /** The options of a group that does not give its own. */
  readonly defaults: Readonly<Required<Options>>;
  readonly #states = new Map<Tensor, State>();
  /** Every parameter that has been added, though a user may have taken it out of its group since. */
  readonly #added = new WeakSet<Tensor>();

  constructor(parameters: OptimizerParameters<Options>, options: Options | undefined, defaults: Required<Options>) {
    const op = new.target.name;
    this.defaults = this.#resolve(options, defaults);
    const items = toList<unknown>(op, parameters);
    if (items.length === 0) throw new RangeError(`${op}: the list of parameters is empty`);
    for (const group of items.every(isPlainObject) ? items : [{ params: items }]) {
      this.addParamGroup(group as Options & { params: Tensor[] });
    }
  }

  /** Throws if the options besides `lr` make no sense. */
  protected checkOptions(_op: string, _options: Required<Options>): void {}

  /** The names of the state's tensors under these options. Each starts as zeros. */
  protected stateNames(_options: Required<Options>): readonly string[] {
    return [];
  }

  /** The names of the state's tensors that hold one number for the whole parameter. Each starts as 0. */
  protected scalarStateNames(): readonly string[] {
    return [];
  }

  /** Changes one parameter in place. It runs without gradients, and `state.step` already counts this update. */
  protected abstract update(parameter: Tensor, grad: Tensor, state: State, options: Required<Options>): void;

  /** @internal The rows of the gradient, if `update` is to see only those rows of the parameter and of its state. */
  protected rowsToUpdate(_parameter: Tensor, _options: Required<Options>): GradientRows | null {
    return null;
  }

  #resolve(options: Options | undefined, defaults: Required<Options>): Required<Options> {
    const op = this.constructor.name;
    const resolved = { ...readOptions(op, options, defaults as Defaults<Options>) } as Required<Options>;
    this.#check(resolved);
    return resolved;
  }

  #check(options: Required<Options>): void {
    checkRange(this.constructor.name, "lr", options.lr, 0);
    this.checkOptions(this.constructor.name, options);
  }

  /** Adds parameters, with options that override the optimizer's. */
  addParamGroup(group: Options & { params: Iterable<Tensor> }): void {
    const op = this.constructor.name;
    if (!isPlainObject(group)) throw new TypeError(`${op}: expected { params, …options }, got ${describe(group)}`);
    const { params: given, ...options } = group;
    const params = given instanceof Tensor ? [given] : toList(op, given);
    // Looking through all groups each time would make adding many of them quadratic.
    const mayRepeat = params.some((parameter) => this.#added.has(parameter));
    const known = new Set(mayRepeat ? this.paramGroups.flatMap((existing) => existing.params) : []);
    for (const parameter of params) {
      if (!(parameter instanceof Tensor)) throw new TypeError(`${op}: expected a tensor, got ${describe(parameter)}`);
      if (!parameter.isLeaf) throw new TypeError(`${op}: only leaves can be optimized, not results of operations`);
      if (known.has(parameter)) throw new RangeError(`${op}: a parameter is listed twice`);
      known.add(parameter);
    }
    this.paramGroups.push({ ...this.#resolve(options as unknown as Options, this.defaults), params });
    for (const parameter of params) this.#added.add(parameter);
  }

  #stateShapes(parameter: Tensor, options: Required<Options>): StateShapes {
    const shapes: StateShapes = this.stateNames(options).map((name) => [name, parameter.shape]);
    for (const name of this.scalarStateNames()) shapes.push([name, []]);
    return shapes;
  }

  #prepareState(parameter: Tensor, group: Required<Options>): State {
    const state = this.#states.get(parameter) ?? ({ step: 0 } as State);
    this.#states.set(parameter, state);
    const tensors = state as unknown as Record<string, Tensor | undefined>;
    const [dtype, { device }] = [accumulatorType(parameter.dtype), parameter];
    for (const [name, shape] of this.#stateShapes(parameter, group)) {
      const tensor = tensors[name] ?? zeros(shape, { dtype, device });
      // The module may have been moved since the last step.
      tensors[name] = tensor.dtype === dtype && tensor.device === device ? tensor : tensor.to({ dtype, device });
    }
    return state;
  }

  /** The live state of a parameter, made on first use. Whoever updates the parameter by other means keeps it current. */
  stateOf(parameter: Tensor): State {
    const group = this.paramGroups.find(({ params }) => params.includes(parameter));
    if (!group) throw new RangeError(`stateOf: this ${this.constructor.name} does not optimize that tensor`);
    return this.#prepareState(parameter, group);
  }

  #updateInFullPrecision(parameter: Tensor, grad: Tensor, state: State, options: Required<Options>): void {
    const dtype = accumulatorType(parameter.dtype);
    const wide = parameter.to(dtype);
    this.update(wide, grad.to(dtype), state, options);
    if (wide !== parameter) parameter.copy_(wide);
  }

  #updateRows(parameter: Tensor, { indices, values }: GradientRows, state: State, options: Required<Options>): void {
    const names = this.stateNames(options);
    const tables = [parameter, ...names.map((name) => Reflect.get(state, name) as Tensor)];
    const rows = tables.map((table) => table.indexSelect(0, indices));
    const stateOfRows = { ...state, ...Object.fromEntries(names.map((name, at) => [name, rows[at + 1]])) };
    this.#updateInFullPrecision(rows[0], values, stateOfRows, options);
    const places = indices.view(values.shape.map((size, dim) => (dim === 0 ? size : 1))).expand(values.shape);
    for (const [at, table] of tables.entries()) table.scatter_(0, places, rows[at]);
  }

  /** Updates every parameter that has a gradient. */
  step(): void;
  /** Runs `closure`, which computes the gradients, then updates the parameters and returns its result. */
  step<Loss>(closure: () => Loss): Loss;
  step<Loss>(closure?: () => Loss): Loss | undefined {
    const loss = closure === undefined ? undefined : enableGrad(closure);
    for (const group of this.paramGroups) this.#check(group);
    noGrad(() => {
      for (const group of this.paramGroups) {
        for (const parameter of group.params) {
          const grad = this.rowsToUpdate(parameter, group) ?? parameter.grad;
          if (grad === null) continue;
          const state = this.#prepareState(parameter, group);
          state.step++;
          if (grad instanceof Tensor) this.#updateInFullPrecision(parameter, grad, state, group);
          else this.#updateRows(parameter, grad, state, group);
        }
      }
    });
    return loss;
  }

  /** Sets every gradient to null, or with `setToNone: false` every dense one to zeros. */
  zeroGrad(options?: { setToNone?: boolean }): void {
    const { setToNone } = readOptions("zeroGrad", options, { setToNone: true });
    for (const { params } of this.paramGroups) {
      for (const parameter of params) {
        if (setToNone || gradientRowsOf(parameter)) parameter.grad = null;
        else parameter.grad?.zero_();
      }
    }
  }

  /** The options and the state, laid out and spelled as in PyTorch. The tensors share the optimizer's memory. */
  stateDict(): OptimizerStateDict {
    return exportState(this.paramGroups, this.#states);
  }

  /** Copies in what `stateDict` gave, here or in PyTorch. If it does not fit, nothing changes. */
  loadStateDict(saved: OptimizerStateDict): void {
    const { options, states } = importState<Required<Options>>(this.constructor.name, saved, this.paramGroups, {
      optionNames: Object.keys(this.defaults),
      resolve: (given) => this.#resolve(given, this.defaults),
      stateShapes: (parameter, resolved) => this.#stateShapes(parameter, resolved),
    });
    for (const [index, group] of this.paramGroups.entries()) Object.assign(group, options[index]);
    this.#states.clear();
    for (const [parameter, state] of states) this.#states.set(parameter, state as State);
  }
}
