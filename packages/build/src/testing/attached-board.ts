import { setTimeout as sleep } from "node:timers/promises";
import { type FlashOptions, flash, imageOf } from "../boards/flash.js";
import { openSerialPort } from "../boards/serial-port.js";
import type { App } from "../build.js";
import type { Connect } from "./connection.js";

export interface AttachedBoard extends FlashOptions {
  readonly port: string;
  readonly baud?: number;
  /** A serial break makes DAPLink and ST-LINK reset the chip, for those that do not after programming it. */
  readonly reset?: "none" | "break";
  /** In seconds: how long the board needs before it can be spoken to. */
  readonly resetDelay?: number;
}

/** Programming can take a board off the USB for a moment. */
const PORT_PATIENCE_MS = 10_000;

/** Programs the board, and opens its console. */
export function connectToBoard(app: App, board: AttachedBoard): Connect {
  return async (listener) => {
    await flash(imageOf(app), board);
    const port = await openSerialPort(board.port, { baud: board.baud, patienceMs: PORT_PATIENCE_MS });
    if (board.reset === "break") await port.sendBreak();
    await sleep(1000 * (board.resetDelay ?? 0));
    return {
      isBoard: true,
      closed: port.readUntilClosed((bytes) => listener.onConsole(bytes)).then(() => undefined),
      write: (text) => port.write(Buffer.from(text)),
      close: () => void port.close(),
    };
  };
}
