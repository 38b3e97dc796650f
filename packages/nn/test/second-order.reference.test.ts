import { describeCases } from "@x/test-support";

describeCases("opinfo-second-order-basics");
describeCases("opinfo-second-order-rest");
