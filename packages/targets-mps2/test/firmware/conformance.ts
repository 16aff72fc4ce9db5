import { board } from "@solder-os/board";
import {
  boardRig,
  clockSuite,
  dispatcherSuite,
  emacSuite,
  gpioSuite,
  powerSuite,
  randomSuite,
  serialSuite,
} from "@solder-os/hal/conformance";

const rig = boardRig(board);
clockSuite(rig);
dispatcherSuite(rig);
gpioSuite(rig, "LED2", { pulls: false });
powerSuite(rig);
randomSuite(rig);
serialSuite(rig, { tx: "UART1_TX", rx: "UART1_RX" });
emacSuite(rig);
