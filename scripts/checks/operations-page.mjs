// Generates docs/operations.md from the built packages. A name's family is the folder of the file that declares it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { libraries, ROOT } from "../workspace.mjs";

/** Where the page is kept. */
export const OPERATIONS_PAGE = join(ROOT, "docs", "operations.md");

const pytorch = JSON.parse(readFileSync(join(ROOT, "test-fixtures", "pytorch-names.json"), "utf8"));

/** The titles of the families whose folder's name will not do. */
const TITLES = {
  arrangement: "Stacking and arranging",
  elementwise: "Element-wise",
  encoders: "Numerical encoders",
  linalg: "Linear algebra",
  loss: "Losses",
  losses: "Losses",
  methods: "Values and gradients",
  module: "Containers",
  product: "Products and distances",
  reduction: "Reductions",
  selection: "Indexing",
  special: "Special functions",
  views: "Views and shapes",
};

/** What PyTorch spells in a way of its own. */
const RESPELLED = {
  "x.data": "x.numpy()",
  "x.index": "x[…]",
  "x.slice": "x[start:stop:step]",
  "x.toArray": "x.tolist()",
  randBeta: "torch.distributions.Beta",
  randGamma: "torch.distributions.Gamma",
  packPaddedSequence: "nn.utils.rnn.pack_padded_sequence",
  padPackedSequence: "nn.utils.rnn.pad_packed_sequence",
};

const packageOf = (id) => libraries.find((library) => library.id === id);

function load(id, entry) {
  const { folder, manifest } = packageOf(id);
  return import(pathToFileURL(join(folder, manifest.exports[entry].default)).href);
}

/** The family of each name that `pattern` finds in the files under a package's `src/<folder>`. */
function familiesUnder(id, folder, pattern) {
  const root = join(packageOf(id).folder, "src", folder);
  const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.sort().flatMap((file) => {
    const [first, ...rest] = file.split(/[\\/]/);
    const source = readFileSync(join(root, file), "utf8");
    return Array.from(source.matchAll(pattern), (match) => [match[1] ?? match[2], rest.length > 0 ? first : folder]);
  });
}

const DECLARED = /^export (?:function|const|class|abstract class) (\w+)|^export \{ \w+ as (\w+) \}/gm;
/** A method takes `this`, or is a constant. */
const METHOD = /^export (?:function (?=\w+\(\s*this:)|const )(\w+)|^export \{ \w+ as (\w+) \}/gm;
const FUNCTION = /^export function (\w+)(?:<.*>)?\((?!\s*this:)/gm;

/** Letter case and inner underscores differ between the two, but one at the end marks a method that works in place. */
const spellingKey = (name) => name.replace(/_(?!$)/g, "").toLowerCase();

const namesIn = (namespace) => pytorch.names[namespace].split(" ");

function counterpart(name, namespace) {
  const found = namesIn(namespace).find((theirs) => spellingKey(theirs) === spellingKey(name));
  return found && `${namespace === "Tensor" ? "x" : namespace}.${found}`;
}

/** What the page lists: for each entry point, its names, PyTorch's namespace for them, and their families. */
async function readSections() {
  const [core, nn, functional] = [await load("core", "."), await load("nn", "."), await load("nn", "./functional")];
  const functionsOf = (entry) => Object.keys(entry).filter((name) => typeof entry[name] === "function");
  const inCore = (pattern) => [...familiesUnder("core", "ops", pattern), ...familiesUnder("core", "methods", pattern)];
  const flat = async (id) => {
    const names = functionsOf(await load("core", `./${id}`));
    return { title: `\`@x/core/${id}\``, namespace: `torch.${id}`, names, listsAbsent: true };
  };
  const methods = new Map(inCore(METHOD));
  const functions = new Map(familiesUnder("core", "ops", FUNCTION));
  return [
    {
      title: "Methods of `Tensor`",
      namespace: "Tensor",
      // The others are about the object, such as `dispose`.
      names: Object.getOwnPropertyNames(core.Tensor.prototype).filter((name) => methods.has(name)),
      families: methods,
    },
    {
      title: "Functions of `@x/core`",
      namespace: "torch",
      names: functionsOf(core).filter((name) => functions.has(name)),
      families: functions,
    },
    await flat("linalg"),
    await flat("special"),
    {
      title: "Modules of `@x/nn`",
      namespace: "nn",
      names: Object.keys(nn).filter((name) => nn[name] === nn.Module || nn[name].prototype instanceof nn.Module),
      families: new Map(["module", "losses", "layers"].flatMap((folder) => familiesUnder("nn", folder, DECLARED))),
      listsAbsent: true,
    },
    {
      title: "Functions of `@x/nn/functional`",
      namespace: "nn.functional",
      names: functionsOf(functional),
      families: new Map(familiesUnder("nn", "functional", DECLARED)),
    },
  ];
}

function table(names, namespace) {
  const rows = names.map((name) => {
    const ours = namespace === "Tensor" ? `x.${name}` : name;
    const theirs = RESPELLED[ours] ?? counterpart(name, namespace);
    return `| \`${ours}\` | ${theirs ? `\`${theirs}\`` : "none"} |`;
  });
  return ["| here | PyTorch |", "| --- | --- |", ...rows].join("\n");
}

function renderSection({ title, namespace, names, families, listsAbsent }) {
  const sorted = names.toSorted((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const familyOf = (name) => {
    const folder = families.get(name) ?? "other";
    return TITLES[folder] ?? folder[0].toUpperCase() + folder.slice(1);
  };
  const parts = families
    ? [...new Set(names.map(familyOf))].sort().flatMap((family) => [
        `### ${family}`,
        table(
          sorted.filter((name) => familyOf(name) === family),
          namespace,
        ),
      ])
    : [table(sorted, namespace)];
  const keys = names.map(spellingKey);
  const absent = listsAbsent ? namesIn(namespace).filter((name) => !keys.includes(spellingKey(name))) : [];
  const lacking = [`### Absent from \`${namespace}\``, `${absent.map((name) => `\`${name}\``).join(", ")}.`];
  return [`## ${title}`, ...parts, ...(absent.length > 0 ? lacking : [])].join("\n\n");
}

/** The text of the page. */
export async function renderOperationsPage() {
  const introduction = `# Operations and layers

This page lists every operation and layer by family, beside its name in PyTorch ${pytorch.version}. \`npm run api\` generates it.
What PyTorch has both as a function and as a method, such as \`torch.sum(x)\`, is a method here: \`x.sum()\`.
[Coming from Python](from-python.md) says how arguments are passed and where the behaviour differs, and
[further layers](layers.md) describes most of the layers that PyTorch lacks.`;
  return `${[introduction, ...(await readSections()).map(renderSection)].join("\n\n")}\n`;
}
