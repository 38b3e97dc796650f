import { describeCases } from "@x/test-support";

describeCases("opinfo-indexing");
describeCases("opinfo-tensor");
describeCases("selectors");
describeCases("op-edges");
