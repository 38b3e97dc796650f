/** What NumPy, Keras, TensorFlow.js and PyTorch call one thing, in lower case and without separators. */
const SYNONYMS = [
  "lr learningrate rate stepsize",
  "dim dims axis axes dimension dimensions",
  "eps epsilon",
  "dtype type datatype",
  "bias usebias",
  "p rate prob probability",
  "betas beta1 beta2",
  "weightdecay decay wd l2",
  "dilation dilationrate",
  "padding pad",
  "kernelsize poolsize",
  "requiresgrad trainable",
  "generator seed rng randomstate",
  "correction ddof unbiased",
  "descending reverse",
  "stop end",
  "start begin",
  "droplast dropremainder",
  "shape size",
];
/** A name of this many letters may have one mistake, and a longer one more in proportion. */
const LETTERS_PER_MISTAKE = 4;
const LONGEST_NAME = 200;

/** The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const bySwap = a[i] === b[j - 1] && a[i - 1] === b[j] ? earlier[j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j]), bySwap));
    }
    earlier = row;
    row = next;
  }
  return row[b.length];
}

function simplify(name: string): string {
  return name.slice(0, LONGEST_NAME).toLowerCase().replace(/[-_ ]/g, "");
}

function areSynonyms(a: string, b: string): boolean {
  return SYNONYMS.map((group) => group.split(" ")).some((group) => group.includes(a) && group.includes(b));
}

/** How far `given` is from `known`, or Infinity if one is unlikely to stand for the other. */
function distance(given: string, known: string): number {
  if (given === known) return 0;
  if (areSynonyms(given, known)) return 0.5;
  const edits = editDistance(given, known);
  const [shorter, longer] = given.length < known.length ? [given, known] : [known, given];
  const isMisspelt = edits < shorter.length && edits <= Math.max(1, longer.length / LETTERS_PER_MISTAKE);
  const isShortened = shorter.length >= LETTERS_PER_MISTAKE && (longer.startsWith(shorter) || longer.endsWith(shorter));
  return isMisspelt || isShortened ? edits : Infinity;
}

/** The entry of `known` that `name` is a misspelling, a part or a synonym of, if there is one. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const distances = known.map((entry) => distance(simplify(name), simplify(entry)));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least === Infinity ? undefined : known[distances.indexOf(least)];
}
