import * as special from "@x/core/special";
import { testBadArguments } from "@x/test-support";

testBadArguments("core/src/special", special);
