// Written by "solder config --write". Change solder.json, and run that again.
/** The source of the 32.768 kHz clock. Unset, it is the crystal if the board has one */
export declare const lfClockSource: "crystal" | "rc" | "synthesized" | undefined;
/** Whether an nRF52 locks debuggers out. Only erasing the whole chip undoes it */
export declare const lockDebugPort: boolean;
/** The bytes in each of an nRF52 serial port's two DMA buffers */
export declare const uartDmaSize: number;
/** The bytes in an nRF52 serial port's receive queue. It is raised to uartDmaSize */
export declare const uartFifoSize: number;
export declare const target: {
  readonly name: string;
  /** The app's address, if that is not the start of flash. */
  readonly appStart: number | undefined;
  /** With updates: the end of the bootloader's areas in flash, and the address of what it leaves in RAM. */
  readonly slotsEnd: number | undefined;
  readonly handOver: number | undefined;
};
