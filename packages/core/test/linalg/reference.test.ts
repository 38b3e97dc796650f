import { describeCases } from "@x/test-support";

describeCases("opinfo-linalg");
