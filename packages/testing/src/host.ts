import { skip } from "./cases.js";
import { escapeValue, printMessage, unescapeValue } from "./key-value.js";

/** The computer that runs the tests, as the device sees it. */
export interface Host {
  /** Waits for the host's greeting, and answers it. */
  greet(): Promise<void>;
  /** Gives the bytes of the next message with this key, as the host escaped them. */
  receive(key: string): Promise<Uint8Array>;
  close(): void;
}

let host: Host | undefined;

export function setHost(connected: Host): void {
  host = connected;
}

export function currentHost(): Host | undefined {
  return host;
}

function requireHost(): Host {
  return host ?? skip('it needs a supervisor, which "solder test" starts');
}

/** Sends a value to the file's supervisor. With no host, as under vitest, the test is skipped. */
export function sendToHost(key: string, value: string): void {
  requireHost();
  printMessage(key, escapeValue(value));
}

/** Waits for the supervisor's next message with this key. Messages with other keys are dropped meanwhile. */
export async function receiveFromHost(key: string): Promise<string> {
  return unescapeValue(new TextDecoder().decode(await requireHost().receive(key)));
}
