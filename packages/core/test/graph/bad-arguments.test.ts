import * as graph from "@x/core/graph";
import { testBadArguments } from "@x/test-support";

const compiled = () => graph.compile((x) => x);

testBadArguments("core/src/graph", graph, { values: [compiled], instances: [compiled] });
