import { board } from "@solder-os/board";
import { boardRig, clockSuite, dispatcherSuite, powerSuite, serialSuite } from "@solder-os/hal/conformance";

const rig = boardRig(board);
clockSuite(rig);
dispatcherSuite(rig);
powerSuite(rig);
serialSuite(rig, { tx: "PA2", rx: "PA3" });
