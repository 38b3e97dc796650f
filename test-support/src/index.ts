export { testBadArguments } from "./bad-arguments.js";
export { expectRecorded } from "./case-values.js";
export { compareDecompositions, expectHigherDerivatives } from "./derivatives.js";
export { fixturePath, runScript, temporaryFolder } from "./files.js";
export { runComposed, runFused } from "./fusion.js";
export { kernel } from "./kernel.js";
export { hasMpi, launch, resultsOfRanks } from "./ranks.js";
export { describeCases } from "./reference-cases.js";
export { ENGINE_ERROR } from "./search.js";
