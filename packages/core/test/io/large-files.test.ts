import { appendFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSafetensors } from "@x/core/io";
import { runScript, temporaryFolder } from "@x/test-support";
import { expect, test } from "vitest";
import { safetensorsFile } from "./build-files.js";

test("a file of more than 2 GiB loads", async () => {
  const [path, size] = [join(temporaryFolder(), "large.safetensors"), 2 ** 31 + 8];
  const header = safetensorsFile({
    large: { dtype: "I64", shape: [size / 8], data_offsets: [0, size] },
    after: { dtype: "U8", shape: [1], data_offsets: [size, size + 1] },
  });
  // A hole in the file stands for the zeros, so that little is written.
  writeFileSync(path, header);
  truncateSync(path, header.length + size - 8);
  appendFileSync(path, Buffer.of(5, 0, 0, 0, 0, 0, 0, 0, 9));
  const { large, after } = await loadSafetensors(path);
  expect([large.slice(0, { start: -2 }).toArray(), after.item()]).toEqual([[0, 5], 9]);
  large.dispose();
});

test("importing loads none of the libraries that only some formats need", async () => {
  const script = `
    import { createRequire } from "node:module";
    import { loadCsv } from "@x/core/data";
    import "@x/core/io";
    const loaded = () => [...new Set(Object.keys(createRequire(process.cwd() + "/").cache).join().match(/papaparse|sharp|yauzl|yazl/g))];
    const before = loaded();
    await loadCsv(Buffer.from("a,label\\n1,2"));
    console.log(JSON.stringify([before, loaded()]));`;
  expect(JSON.parse(await runScript(script))).toEqual([[], ["papaparse"]]);
});
