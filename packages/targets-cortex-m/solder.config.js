// Written by "solder config --write". Change solder.json, and run that again.
export const consoleBaudRate = 115200;
export const target = {
  name: "node",
  appStart: undefined,
  slotsEnd: undefined,
  handOver: undefined,
};
