import { eye } from "@x/core";
import * as linalg from "@x/core/linalg";
import { testBadArguments } from "@x/test-support";

testBadArguments("core/src/linalg", linalg, { values: [() => eye(2), () => eye(3).expand([2, 3, 3])] });
