import { describeCases } from "@x/test-support";

describeCases("more-losses");
