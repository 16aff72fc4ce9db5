import { Flag, OPCODE_SHIFT, RecordClass, RecordType } from "./constants.js";
import { badArgument, checkInteger, checkList, DnsError, isBytes } from "./error.js";
import type { DataInput, MessageInput, QuestionInput, RecordInput } from "./message.js";
import { codecOf } from "./records/codecs.js";
import { typeNumber } from "./records/type-names.js";
import { genericText } from "./records/zone-text.js";
import { truncate } from "./truncate.js";
import { LONGEST_MESSAGE } from "./wire/limits.js";
import { Reader } from "./wire/reader.js";
import { Writer } from "./wire/writer.js";

/** What one message was written in before it was copied out. Making a buffer costs as much as filling it. */
let spareBuffer: Uint8Array | undefined;

function checkObject<Value>(what: string, value: Value): Value {
  if (typeof value === "object" && value !== null) return value;
  throw badArgument(`${what} must be an object`);
}

function writeData(writer: Writer, type: number, data: unknown): void {
  const codec = isBytes(data) ? undefined : codecOf(type);
  if (codec === undefined) writer.bytes(`the data of type ${type}`, data as Uint8Array);
  else if (data === undefined || data === null) throw badArgument("the data is missing");
  else codec.write(writer, data);
}

/** Returns the number of its type. */
function writeQuestion(writer: Writer, question: QuestionInput): number {
  writer.name(checkObject("it", question).name, true);
  const type = typeNumber(question.type);
  writer.uint16("type", type);
  writer.uint16("class", question.class ?? RecordClass.IN);
  return type;
}

function writeRecord(writer: Writer, record: RecordInput, rcode: number): number {
  const type = writeQuestion(writer, record);
  writer.uint32("ttl", record.ttl ?? 0);
  if (type === RecordType.OPT) writer.buffer[writer.length - 4] = rcode >> 4;
  const length = writer.reserve(2);
  writeData(writer, type, record.data);
  writer.setLength(length);
  return type;
}

function headerBits({ opcode = 0, flags }: MessageInput, rcode: number): number {
  let bits = (checkInteger("opcode", opcode, 15) << OPCODE_SHIFT) | (rcode & 15);
  if (flags?.qr) bits |= Flag.qr;
  if (flags?.aa) bits |= Flag.aa;
  if (flags?.tc) bits |= Flag.tc;
  if (flags?.rd) bits |= Flag.rd;
  if (flags?.ra) bits |= Flag.ra;
  if (flags?.ad) bits |= Flag.ad;
  return flags?.cd ? bits | Flag.cd : bits;
}

/** Names the entry in an error, such as "answers[2]". */
function inEntry(error: unknown, section: string, index: number): unknown {
  return error instanceof DnsError
    ? new DnsError(error.code, `${section}[${index}]: ${error.message}`)
    : error;
}

/** Returns whether it wrote an OPT record. */
function writeSection(
  writer: Writer,
  section: string,
  records: readonly RecordInput[],
  rcode: number,
): boolean {
  let hasOpt = false;
  for (let index = 0; index < records.length; index++) {
    try {
      const record = records[index];
      if (writeRecord(writer, record, rcode) !== RecordType.OPT) continue;
      if (hasOpt || section !== "additionals" || record.name !== ".")
        throw badArgument('there may be one OPT record, named ".", among the additionals');
      hasOpt = true;
    } catch (error) {
      throw inEntry(error, section, index);
    }
  }
  return hasOpt;
}

export interface EncodeOptions {
  /** Whole sets of records are left out until it fits. Unless they are only additionals, `tc` is set. */
  readonly maxBytes?: number;
}

/** Writes a message, with its names compressed. */
export function encodeMessage(message: MessageInput, options?: EncodeOptions): Uint8Array;
// Last, so that `messages.map(encodeMessage)` has its type.
export function encodeMessage(message: MessageInput): Uint8Array;
export function encodeMessage(message: MessageInput, options?: EncodeOptions): Uint8Array {
  const maxBytes = options?.maxBytes;
  if (maxBytes === undefined) return writeMessage(message);
  return truncate(
    checkObject("the message", message),
    checkInteger("maxBytes", maxBytes, LONGEST_MESSAGE),
    writeMessage,
  );
}

function writeMessage(message: MessageInput): Uint8Array {
  const {
    id = 0,
    questions = [],
    answers = [],
    authorities = [],
    additionals = [],
  } = checkObject("the message", message);
  const rcode = checkInteger("rcode", message.rcode ?? 0, 0xfff);
  const writer = new Writer(spareBuffer ?? new Uint8Array(512));
  spareBuffer = undefined;
  writer.uint16("id", id);
  writer.uint16("the flags", headerBits(message, rcode));
  writer.uint16("the count of questions", checkList("questions", questions).length);
  writer.uint16("the count of answers", checkList("answers", answers).length);
  writer.uint16("the count of authorities", checkList("authorities", authorities).length);
  writer.uint16("the count of additionals", checkList("additionals", additionals).length);
  for (let index = 0; index < questions.length; index++) {
    try {
      writeQuestion(writer, questions[index]);
    } catch (error) {
      throw inEntry(error, "questions", index);
    }
  }
  writeSection(writer, "answers", answers, rcode);
  writeSection(writer, "authorities", authorities, rcode);
  if (!writeSection(writer, "additionals", additionals, rcode) && rcode > 15)
    throw badArgument(`the rcode ${rcode} needs an OPT record: add ednsRecord() to the additionals`);
  spareBuffer = writer.buffer;
  return writer.finish();
}

/** A record's data alone, with no compression. */
export function encodeData(record: DataInput): Uint8Array {
  const writer = new Writer(new Uint8Array(64));
  writer.compresses = false;
  writeData(writer, typeNumber(checkObject("the record", record).type), record.data);
  return writer.finish();
}

/** A record's data as a zone file has it. It is printable ASCII, whatever the record holds. */
export function formatData(record: DataInput): string {
  // The way through bytes checks each field, and gives each name and address its one spelling.
  const bytes = encodeData(record);
  const codec = isBytes(record.data) ? undefined : codecOf(typeNumber(record.type));
  return codec === undefined ? genericText(bytes) : codec.format(codec.read(new Reader(bytes)));
}
