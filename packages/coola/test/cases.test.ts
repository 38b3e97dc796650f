import { describeCases } from "@x/test-support";

describeCases("coola");
describeCases("more-coola");
