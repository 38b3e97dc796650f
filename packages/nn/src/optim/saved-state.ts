import { full, type Shape, Tensor } from "@x/core";
import { describe, isPlainObject } from "@x/core/internal";
import { findMisfit, refuseMisfits, snakeCase } from "../module/state.js";
import type { ParameterState } from "./optimizer.js";

/** An optimizer's state as PyTorch lays it out. Parameters are numbered in the order of their groups. */
export interface OptimizerStateDict {
  /** For each parameter that has been updated: `step`, and tensors such as `exp_avg`. */
  state: Record<string, Record<string, Tensor>>;
  /** The options of each group in snake_case, with the numbers of its parameters. It is plain JSON. */
  param_groups: { params: number[]; [option: string]: unknown }[];
}

interface Group {
  readonly params: readonly Tensor[];
}

/** The name and the shape of each tensor in a parameter's state. */
export type StateShapes = [name: string, shape: Shape][];

/** What reading a state needs to know of the optimizer. */
interface Schema<Options> {
  optionNames: readonly string[];
  resolve(given: Options): Options;
  stateShapes(parameter: Tensor, options: Options): StateShapes;
}

/** Options and states that have been checked, and that share nothing with their source. */
interface ImportedState<Options> {
  options: Options[];
  states: Map<Tensor, ParameterState>;
}

function withSnakeKeys<Value>(values: object): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [snakeCase(name), value]));
}

/** Numbers the parameters, and spells options and state as PyTorch does. */
export function exportState(groups: readonly Group[], states: ReadonlyMap<Tensor, ParameterState>): OptimizerStateDict {
  const saved: OptimizerStateDict = { state: {}, param_groups: [] };
  let count = 0;
  for (const { params, ...options } of groups) {
    saved.param_groups.push({ ...withSnakeKeys(structuredClone(options)), params: params.map((_, at) => count + at) });
    for (const parameter of params) {
      const state = states.get(parameter);
      if (state) saved.state[count] = withSnakeKeys({ ...state, step: full([], state.step, { dtype: "float64" }) });
      count++;
    }
  }
  return saved;
}

function readState(id: number, saved: object, shapes: StateShapes, problems: string[]) {
  // PyTorch's SGD keeps no count, only a buffer that exists from the first step on.
  const { step: given = 1, ...tensors } = saved as Record<string, Tensor>;
  const step = given instanceof Tensor ? given.item() : given;
  if (!Number.isSafeInteger(step) || step < 0) problems.push(`"state.${id}.step" cannot be ${describe(step)}`);
  const state: Record<string, Tensor | number> = { step };
  for (const [name, shape] of shapes) {
    const value = tensors[snakeCase(name)];
    const misfit = findMisfit(`state.${id}.${snakeCase(name)}`, value, { shape });
    if (misfit.length === 0) state[name] = value.detach().clone();
    problems.push(...misfit);
  }
  return state as unknown as ParameterState;
}

/** Throws unless `saved` is a state with as many parameters in each group as `groups` have. */
export function checkLayout(owner: string, saved: OptimizerStateDict, groups: readonly Group[]): void {
  if (!isPlainObject(saved?.state) || !Array.isArray(saved.param_groups)) {
    throw new TypeError(`loadStateDict: expected an object with state and param_groups, got ${describe(saved)}`);
  }
  const [expected, got] = [groups, saved.param_groups].map((list) =>
    list.map((group) => group?.params?.length).join(", "),
  );
  if (expected !== got) refuseMisfits(owner, [`its groups have [${got}] parameters, expected [${expected}]`]);
}

/** The reverse of `exportState`. Options that only PyTorch has, such as `foreach`, are passed over. */
export function importState<Options extends object>(
  owner: string,
  saved: OptimizerStateDict,
  groups: readonly Group[],
  schema: Schema<Options>,
): ImportedState<Options> {
  checkLayout(owner, saved, groups);
  const problems: string[] = [];
  const states = new Map<Tensor, ParameterState>();
  const options = saved.param_groups.map((group, index) => {
    const given = Object.fromEntries(schema.optionNames.map((name) => [name, group[snakeCase(name)]]));
    const resolved = schema.resolve(structuredClone(given) as Options);
    for (const [at, id] of group.params.entries()) {
      const [parameter, state] = [groups[index].params[at], saved.state[id]];
      if (state) states.set(parameter, readState(id, state, schema.stateShapes(parameter, resolved), problems));
    }
    return typeof group.initial_lr === "number" ? { ...resolved, initialLr: group.initial_lr } : resolved;
  });
  refuseMisfits(owner, problems);
  return { options, states };
}
