// Node takes about a millisecond to load each module, so the hundred that make up a tensor are shipped as one.
import { readFileSync } from "node:fs";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));
const entries = Object.values(exports).map((entry) => entry.default.slice("./dist/".length, -".js".length));

export default {
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  platform: "node",
  external: /^(node:|@|[a-z][\w-]*$)/,
  output: {
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    cleanDir: true,
    // Editors read the declarations, which keep theirs.
    comments: false,
    codeSplitting: {
      groups: [{ name: "tensor", test: /src[\\/](checks|device|tensor|dispatch|autograd|ops|methods)[\\/]/ }],
    },
  },
};
