import { execFileSync } from "node:child_process";
import { lstatSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { ones } from "@x/core";
import { loadNpy, saveNpy } from "@x/core/io";
import { temporaryFolder } from "@x/test-support";
import { expect, onTestFinished, test, vi } from "vitest";

test("a chain of links to a file that does not exist yet is kept", async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "runs/7"), { recursive: true });
  symlinkSync("runs/7", join(folder, "latest"));
  symlinkSync("../next", join(folder, "runs/7/best"));
  symlinkSync("new/real.npy", join(folder, "runs/next"));
  await saveNpy(join(folder, "latest/best"), ones([2]));
  expect(await loadNpy(join(folder, "runs/new/real.npy"))).toEqual(ones([2]));
  for (const link of ["runs/7/best", "runs/next"]) expect(lstatSync(join(folder, link)).isSymbolicLink()).toBe(true);
});

test("a loop of links is an error", async () => {
  const path = join(temporaryFolder(), "loop");
  symlinkSync("loop", path);
  await expect(saveNpy(path, ones([2]))).rejects.toMatchObject({ code: "ELOOP" });
});

test("a sync that is forbidden is left out, and one that fails is an error", async () => {
  const folder = temporaryFolder();
  const handle = await open(folder);
  const sync = vi.spyOn(Object.getPrototypeOf(handle), "sync");
  onTestFinished(() => sync.mockRestore());
  await handle.close();
  sync.mockRejectedValue(Object.assign(new Error("disk failure"), { code: "EIO" }));
  await expect(saveNpy(join(folder, "lost.npy"), ones([2]))).rejects.toThrow("disk failure");
  sync.mockRejectedValue(Object.assign(new Error("restricted"), { code: "ERR_ACCESS_DENIED" }));
  await saveNpy(join(folder, "kept.npy"), ones([2]));
  expect(readdirSync(folder)).toEqual(["kept.npy"]);
});

test("saving works under the permission model", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "x.npy");
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const program = `
    import { ones } from "@x/core";
    import { saveNpy } from "@x/core/io";
    for (const size of [1, 2]) await saveNpy(process.argv[1], ones([size]));`;
  const allowed = ["--allow-addons", "--allow-fs-read=*", `--allow-fs-write=${folder}`];
  execFileSync(process.execPath, [flag, ...allowed, "--no-warnings", "--input-type=module", "-e", program, path], {
    cwd: import.meta.dirname,
  });
  expect(await loadNpy(path)).toEqual(ones([2]));
});
