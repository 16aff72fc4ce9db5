import { board } from "@solder-os/board";
import * as suites from "@solder-os/hal/conformance";

const rig = suites.boardRig(board);
suites.clockSuite(rig);
suites.dispatcherSuite(rig);
suites.gpioSuite(rig, "P1");
suites.tickerSuite(rig, "ticker");
suites.flashSuite(rig);
suites.randomSuite(rig);
suites.serialSuite(rig, { tx: "P0.24", rx: "P0.25" });
