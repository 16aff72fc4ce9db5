import { bus } from "@solder-os/targets-cortex-m/native";

const UNMAPPED_ADDRESS = 0x3000_0000;

console.log("before");
console.log(bus.read32(UNMAPPED_ADDRESS));
