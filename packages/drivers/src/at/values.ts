import { checkInteger, hex, MAX_INT32, MAX_UINT32 } from "../arguments.js";
import { DriverError } from "../error.js";

/** A string travels in quotes, a whole number bare, and `undefined` as an empty field. */
export type AtValue = string | number | undefined;

/** How a quote is written inside a string: `\22` as in ITU-T V.250, or `\"` as in Espressif's firmware. */
export type AtEscapes = "hex" | "backslash";

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const SEMICOLON = 0x3b;
const BACKSLASH = 0x5c;
const DELETE = 0x7f;
/** What the name of an extended command starts with. */
const EXTENDED_MARKS = "+^#$%*";
const HEX_DIGITS = "0123456789ABCDEF";
/** Longer runs of digits, such as an IMEI, stay text. */
const MAX_DIGITS = 10;

function appendString(line: number[], text: string, escapes: AtEscapes): void {
  line.push(QUOTE);
  for (const byte of new TextEncoder().encode(text)) {
    const isSpecial = byte === QUOTE || byte === BACKSLASH;
    const isControl = byte < SPACE || byte === DELETE;
    if (escapes === "hex") {
      // A V.250 modem ignores a byte's top bit, so it would take a raw 0x8D for a carriage return.
      if (isSpecial || isControl || byte > DELETE) {
        line.push(BACKSLASH, HEX_DIGITS.charCodeAt(byte >> 4), HEX_DIGITS.charCodeAt(byte & 15));
      } else line.push(byte);
    } else if (isControl) {
      throw new DriverError("INVALID_ARGUMENT", `backslash escapes cannot carry the character ${hex(byte)}`);
    } else {
      if (isSpecial || byte === COMMA) line.push(BACKSLASH);
      line.push(byte);
    }
  }
  line.push(QUOTE);
}

function appendBare(line: number[], text: string): void {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < SPACE || code >= DELETE || code === QUOTE || code === SEMICOLON) {
      throw new DriverError(
        "INVALID_ARGUMENT",
        `an AT command cannot hold the character ${hex(code)} (index ${index}): pass text as a value`,
      );
    }
    line.push(code);
  }
}

/** One command line, without its carriage return. Whatever the values hold, it is one command. */
export function formatAtCommand(command: string, values: readonly AtValue[], escapes: AtEscapes): number[] {
  if (typeof command !== "string" || !(command.startsWith("AT") || command.startsWith("at"))) {
    throw new DriverError("INVALID_ARGUMENT", 'an AT command must be a string that starts with "AT"');
  }
  if (!Array.isArray(values))
    throw new DriverError("INVALID_ARGUMENT", "an AT command's values must be an array");
  const line: number[] = [];
  appendBare(line, command);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (index > 0) line.push(COMMA);
    if (typeof value === "string") appendString(line, value, escapes);
    else if (value !== undefined) {
      appendBare(
        line,
        `${checkInteger("an AT value that is not a string", value, -MAX_INT32 - 1, MAX_UINT32)}`,
      );
    }
  }
  return line;
}

/** A command and its values, as `AtParser.send` takes them. */
export type AtCommand = string | readonly [command: string, ...values: AtValue[]];

export function partsOf(command: AtCommand): readonly [string, ...AtValue[]] {
  return Array.isArray(command) ? (command as [string, ...AtValue[]]) : [command as string];
}

/** Several commands on one line. By V.250, a semicolon must end an extended command, and may not end a basic one. */
export function formatAtChain(commands: readonly AtCommand[], escapes: AtEscapes): number[] {
  if (!Array.isArray(commands) || commands.length === 0)
    throw new DriverError("INVALID_ARGUMENT", "a chain must be an array of at least one AT command");
  const line: number[] = [];
  let isExtended = false;
  for (const [command, ...values] of commands.map(partsOf)) {
    const part = formatAtCommand(command, values, escapes);
    if (isExtended) line.push(SEMICOLON);
    for (const byte of line.length === 0 ? part : part.slice(2)) line.push(byte);
    isExtended = EXTENDED_MARKS.includes(String.fromCharCode(part[2]));
  }
  return line;
}

function hexDigit(byte: number | undefined): number {
  if (byte === undefined) return -1;
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x61 + 10 : -1;
}

function bareValue(text: string): AtValue {
  if (text === "") return undefined;
  const start = text.startsWith("-") ? 1 : 0;
  const length = text.length - start;
  if (length === 0 || length > MAX_DIGITS || (length > 1 && text.startsWith("0", start))) return text;
  let value = 0;
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return text;
    value = value * 10 + digit;
  }
  return start === 1 ? 0 - value : value;
}

/** Where the values begin: after a name such as "+CSQ:", if there is one. */
function startOfValues(bytes: Uint8Array): number {
  if (!EXTENDED_MARKS.includes(String.fromCharCode(bytes[0]))) return 0;
  for (let index = 0; index < bytes.length && bytes[index] !== QUOTE; index++) {
    if (bytes[index] === COLON) return index + 1;
  }
  return 0;
}

/**
 * The values of a reply: `+COPS: 0,,"Net"` gives `[0, undefined, "Net"]`. A bare field that is not a plain whole
 * number of up to ten digits stays text. An unclosed quote is an IO_ERROR.
 */
export function parseAtValues(line: string, options?: { readonly escapes?: AtEscapes }): AtValue[] {
  const bytes = new TextEncoder().encode(line);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const field = new Uint8Array(bytes.length);
  const values: AtValue[] = [];
  let length = 0;
  let inQuotes = false;
  let wasQuoted = false;
  const endField = (): void => {
    const text = decoder.decode(field.subarray(0, length));
    values.push(wasQuoted ? text : bareValue(text.trim()));
    length = 0;
    wasQuoted = false;
  };

  for (let index = startOfValues(bytes); index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte === QUOTE) {
      inQuotes = !inQuotes;
      wasQuoted = true;
    } else if (!inQuotes) {
      if (byte === COMMA) endField();
      else if (byte !== SPACE || (length > 0 && !wasQuoted)) field[length++] = byte;
    } else if (byte === BACKSLASH && options?.escapes === "backslash") {
      field[length++] = bytes[++index];
    } else if (byte === BACKSLASH && hexDigit(bytes[index + 1]) >= 0 && hexDigit(bytes[index + 2]) >= 0) {
      field[length++] = hexDigit(bytes[index + 1]) * 16 + hexDigit(bytes[index + 2]);
      index += 2;
    } else {
      field[length++] = byte;
    }
  }
  if (inQuotes)
    throw new DriverError("IO_ERROR", `value ${values.length + 1} of the reply has no closing quote`);
  if (values.length > 0 || length > 0 || wasQuoted) endField();
  return values;
}

/** The values of a line after its prefix. There are none if it has another prefix, or is damaged. */
export function valuesAfter(prefix: string, line: string, escapes?: AtEscapes): AtValue[] {
  try {
    return line.startsWith(prefix) ? parseAtValues(line.slice(prefix.length), { escapes }) : [];
  } catch {
    return [];
  }
}
