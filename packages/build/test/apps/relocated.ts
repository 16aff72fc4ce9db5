import { board } from "@solder-os/board";
import { locateFirmware } from "@solder-os/targets-cortex-m";
import { bus } from "@solder-os/targets-cortex-m/native";
import "./interrupt.js";

const { start, end } =
  board.name === "microbit" ? board.flash().firmware() : locateFirmware(bus, 0x0800_0000, 0x10_0000);
setTimeout(() => console.log(`firmware: ${start} ${end}, kept: ${bus.read32(0x2000_0000)}`), 5);
