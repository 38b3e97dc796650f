import { describe, expect, test } from "vitest";
import { choice, flag, integer, integers, parseOptions, real, texts } from "../dist/shared/command-line.js";

describe("parseOptions", () => {
  const options = {
    batchSize: integer("", 64),
    learningRate: real("", undefined),
    depth: integers("", [1]),
    optimizer: choice("", ["adam", "rmsprop"], "adam"),
    dryRun: flag(""),
    leftOut: texts(""),
  };

  function parse(line: string) {
    const { argv } = process;
    process.argv = ["node", "example.js", ...line.split(" ")];
    try {
      return parseOptions("", options, "[files...]");
    } finally {
      process.argv = argv;
    }
  }

  test("fills in defaults", () => {
    const defaults = { batchSize: 64, learningRate: undefined, depth: [1], optimizer: "adam", dryRun: false };
    expect(parse("a.png b.png")).toEqual({ ...defaults, operands: ["a.png", "b.png"] });
  });

  test("adds up a repeated list", () => {
    const { leftOut, depth } = parse("--left-out a,b --left_out c --left-out d --depth 2 --depth 3");
    expect([leftOut, depth]).toEqual([
      ["a", "b", "c", "d"],
      [2, 3],
    ]);
  });

  test("reads hyphens and underscores alike, and the last one wins", () => {
    expect(
      parse("--batch-size 1 --batch_size 8 --learning_rate=1e-3 --depth 2,4 --optimizer RMSprop --dry_run"),
    ).toEqual({ batchSize: 8, learningRate: 0.001, depth: [2, 4], optimizer: "rmsprop", dryRun: true, operands: [] });
  });
});
