import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { decodeName, formatHex } from "../bytes.js";
import { decodeMessage } from "../decode.js";
import { NdefError } from "../error.js";
import { MessageParser } from "../parser.js";
import { decodeRecord, encode, type TypedRecord } from "../records/typed.js";
import { checkHeapForMessage, OUT_OF_MEMORY } from "./heap.js";
import { asText, findMessage, readInput } from "./input.js";
import { InputError } from "./input-error.js";
import { parseRecords } from "./json.js";
import { escapeControls, formatJson, formatText } from "./output.js";

const HELP = `Usage: ndef decode [HEX... | FILE] [--as message|tag] [--json]
       ndef encode [JSON | FILE] [options]

decode  Prints the records of a message, or of Type 2, Type 5 or MIFARE Classic memory.
        It takes binary, hex, an array literal, the output of xxd, hexdump or NFC Tools,
        or a dump of a Flipper, a Proxmark or MIFARE Classic Tool, also on standard input.
        --as says whether bytes are a bare message or a tag's memory.
encode  Prints a message in hex. Its records come from the options, in their order,
        or from JSON as decode prints it, also on standard input.

  --uri URI        Add a link
  --text TEXT      Add text, in the language of --language (en)
  --wifi SSID      Add a Wi-Fi network: WPA2 with --key KEY, else open
  --app PACKAGE    Add an Android application record
  --out FILE       Write the bytes to a file
  --json           Print JSON
`;

function report(message: string): void {
  process.stderr.write(`ndef: ${escapeControls(message)}\n`);
}

async function runDecode(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: { type: "boolean" }, as: { type: "string" } },
  });
  const { as } = values;
  if (as !== undefined && as !== "message" && as !== "tag") throw new InputError("--as takes message or tag");
  const message = findMessage(await readInput(positionals), { as, onNote: report });
  if (message.length > 0) checkHeapForMessage(message);
  const raw = message.length === 0 ? [] : decodeMessage(message);
  // A record whose payload is bad is still shown, as bytes.
  const records = raw.map(({ tnf, type, id, payload }): TypedRecord => {
    return { kind: "unknown", id: decodeName(id) || undefined, tnf, type: decodeName(type), data: payload };
  });
  const parser = new MessageParser({
    onRecord(record, index) {
      records[index] = decodeRecord(record);
    },
    onError: (error) => report(error.message),
  });
  const isSound = message.length === 0 || parser.parse(message);
  process.stdout.write(values.json ? formatJson(records) : formatText(records));
  return isSound ? 0 : 1;
}

async function readRecords(words: string[]): Promise<TypedRecord[]> {
  const json = asText(await readInput(words));
  if (json === undefined) throw new InputError("the input is not JSON in UTF-8 or UTF-16");
  return parseRecords(json);
}

async function runEncode(args: string[]): Promise<number> {
  const many = { type: "string", multiple: true } as const;
  const { values, positionals, tokens } = parseArgs({
    args,
    allowPositionals: true,
    tokens: true,
    options: {
      uri: many,
      text: many,
      app: many,
      wifi: many,
      key: many,
      language: many,
      out: { type: "string" },
      json: { type: "boolean" },
    },
  });
  const keys = pairUp("key", values.key, "wifi", values.wifi);
  const languages = pairUp("language", values.language, "text", values.text);
  const records: TypedRecord[] = [];
  for (const token of tokens) {
    if (token.kind !== "option" || token.value === undefined) continue;
    const { name, value } = token;
    if (name === "uri") records.push({ kind: "uri", uri: value });
    if (name === "text") records.push({ kind: "text", text: value, language: languages.shift() });
    if (name === "wifi") records.push({ kind: "wifi", credentials: [{ ssid: value, key: keys.shift() }] });
    if (name === "app") records.push({ kind: "androidApp", packageName: value });
  }
  if (records.length > 0 && positionals.length > 0) {
    throw new InputError(`"${positionals[0]}" belongs to no option: put text with spaces in quotes`);
  }
  const message = encode(records.length > 0 ? records : await readRecords(positionals));
  if (values.out !== undefined) writeFileSync(values.out, message);
  if (values.json) process.stdout.write(formatJson({ hex: message, size: message.length }));
  else if (values.out === undefined) process.stdout.write(`${formatHex(message)}\n`);
  return 0;
}

/** Gives each record its setting: the only one, or the one in the same place. */
function pairUp(name: string, settings: string[] = [], owner: string, records: string[] = []): string[] {
  if (settings.length === 0 || settings.length === records.length) return [...settings];
  if (settings.length === 1 && records.length > 0) return records.map(() => settings[0]);
  throw new InputError(`--${name} goes with --${owner}: give one for all, or one for each`);
}

/** Runs the `ndef` command, and gives its exit status. */
export async function main(args: string[]): Promise<number> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  const [command, ...rest] = args;
  if (command === undefined || command === "help" || args.includes("--help") || args.includes("-h")) {
    (command === undefined ? process.stderr : process.stdout).write(HELP);
    return command === undefined ? 1 : 0;
  }
  try {
    if (command === "decode") return await runDecode(rest);
    if (command === "encode") return await runEncode(rest);
    throw new InputError(`"${command}" is not a command: use decode or encode`);
  } catch (error) {
    if (
      error instanceof RangeError &&
      /allocation failed|invalid (string|array|typed array) length/i.test(error.message)
    ) {
      report(OUT_OF_MEMORY);
      return 1;
    }
    // Node's errors for files and options have a code.
    const isExpected =
      error instanceof InputError ||
      error instanceof NdefError ||
      (error instanceof Error && "code" in error);
    if (!isExpected) throw error;
    report(error.message);
    return 1;
  }
}
