// Written by "solder config --write". Change solder.json, and run that again.
/** The baud rate of the board's console */
export declare const consoleBaudRate: number;
export declare const target: {
  readonly name: string;
  /** The app's address, if that is not the start of flash. */
  readonly appStart: number | undefined;
};
