import { consoleBaudRate } from "#solder/config";

/** The option `platform.consoleBaudRate`, at which every board starts its console. */
export const CONSOLE_BAUD_RATE: number = consoleBaudRate;
