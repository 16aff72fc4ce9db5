export { BOOT_LINE, listenForHost, type Preamble } from "./console-host.js";
export type { ConsoleBoard } from "./console-reader.js";
export { escapeValue, findMessage, type Message, unescapeValue } from "./key-value.js";
