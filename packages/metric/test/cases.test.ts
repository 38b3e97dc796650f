import { describeCases } from "@x/test-support";

describeCases("metric");
describeCases("more-metric");
