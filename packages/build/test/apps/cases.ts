import { board } from "@solder-os/board";
import { boardRig, clockSuite, dispatcherSuite, gpioSuite } from "@solder-os/hal/conformance";
import { assertEqual, test } from "@solder-os/testing";

const rig = boardRig(board);
clockSuite(rig);
dispatcherSuite(rig);
gpioSuite(rig, "P0.3");
test("fails # on purpose", () => assertEqual(1, 2, "sum"));
