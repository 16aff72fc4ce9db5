// Written by "solder config --write". Change solder.json, and run that again.
export const lfClockSource = undefined;
export const lockDebugPort = false;
export const uartDmaSize = 32;
export const uartFifoSize = 64;
export const target = {
  name: "node",
  appStart: undefined,
  slotsEnd: undefined,
  handOver: undefined,
};
