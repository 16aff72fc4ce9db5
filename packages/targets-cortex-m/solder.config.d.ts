// Written by "solder config --write". Change solder.json, and run that again.
/** The baud rate of the board's console */
export declare const consoleBaudRate: number;
export declare const target: {
  readonly name: string;
  /** The app's address, if that is not the start of flash. */
  readonly appStart: number | undefined;
  /** With updates: the end of the bootloader's areas in flash, and the address of what it leaves in RAM. */
  readonly slotsEnd: number | undefined;
  readonly handOver: number | undefined;
};
