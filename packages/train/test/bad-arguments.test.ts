import { Linear } from "@x/nn";
import { testBadArguments } from "@x/test-support";
import { fit, predict } from "@x/train";
import * as report from "@x/train/report";
import { describe } from "vitest";

// What writes files is left out, since any text would be a path.
const { saveReport: _, ...sections } = report;

describe("training", () => testBadArguments("train/src/fit", { fit, predict }, { values: [() => new Linear(2, 2)] }));
describe("reports", () => testBadArguments("train/src/report", sections));
