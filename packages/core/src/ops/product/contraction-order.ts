// Chooses the order in which `einsum` multiplies its operands, two at a time.

/** The labels of a tensor's dimensions. */
type Labels = readonly string[];

/** The places of two operands in the list of those that are left. Their product takes the place of the first. */
export type Pair = readonly [first: number, second: number];

interface Step {
  readonly pair: Pair;
  readonly product: Labels;
  readonly multiplications: number;
  /** How many more elements there are afterwards. */
  readonly growth: number;
}

/** Up to this many operands every order is tried. Beyond it, each step is the one that shrinks the operands most. */
const MOST_SEARCHED = 5;

/** The labels that the output, or an operand outside `pair`, still needs. */
export function neededBeside(pair: Pair, operands: readonly Labels[], output: Labels): string[] {
  return [...output, ...operands.filter((_, at) => !pair.includes(at)).flat()];
}

/** The list after a step. */
export function afterStep<Item>(items: readonly Item[], [first, second]: Pair, product: Item): Item[] {
  return items.with(first, product).toSpliced(second, 1);
}

/** The cheapest order that the search finds. Of equally cheap ones, it is that from left to right. */
export function contractionOrder(operands: readonly Labels[], output: Labels, sizes: Map<string, number>): Pair[] {
  const count = (labels: Labels): number => labels.reduce((total, label) => total * (sizes.get(label) as number), 1);

  function stepOf(left: readonly Labels[], pair: Pair): Step {
    const [a, b] = pair.map((at) => left[at]);
    const needed = neededBeside(pair, left, output);
    const all = [...new Set([...a, ...b])];
    const product = all.filter((label) => needed.includes(label));
    // A label that only one of the two has, and that nothing needs, is summed before the product.
    const multiplied = all.filter((label) => needed.includes(label) || (a.includes(label) && b.includes(label)));
    return { pair, product, multiplications: count(multiplied), growth: count(product) - count(a) - count(b) };
  }

  function search(left: readonly Labels[]): { pairs: Pair[]; cost: number } {
    if (left.length === 1) return { pairs: [], cost: 0 };
    let steps = left.flatMap((_, second) => left.slice(0, second).map((_, first) => stepOf(left, [first, second])));
    if (left.length > MOST_SEARCHED) {
      steps = steps.sort((a, b) => a.growth - b.growth || a.multiplications - b.multiplications).slice(0, 1);
    }
    const plans = steps.map(({ pair, product, multiplications }) => {
      const rest = search(afterStep(left, pair, product));
      return { pairs: [pair, ...rest.pairs], cost: multiplications + count(product) + rest.cost };
    });
    return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
  }

  return operands.length === 2 ? [[0, 1]] : search(operands).pairs;
}
