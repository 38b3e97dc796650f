import { describeCases } from "@x/test-support";

describeCases("opinfo-basics");
describeCases("opinfo-functional");
describeCases("opinfo-modules");
describeCases("nn-edges");
