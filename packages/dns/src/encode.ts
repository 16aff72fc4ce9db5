import { Flag, OPCODE_SHIFT, RecordClass, RecordType } from "./constants.js";
import { badArgument, checkInteger, checkList, DnsError, isBytes } from "./error.js";
import type { DataInit, MessageInit, QuestionInit, RecordInit } from "./message.js";
import { codecOf } from "./records/codecs.js";
import { genericText } from "./records/zone-text.js";
import { Reader } from "./wire/reader.js";
import { Writer } from "./wire/writer.js";

/** What one message was written in before it was copied out. Making a buffer costs as much as filling it. */
let spareBuffer: Uint8Array | undefined;

function checkObject<Value>(what: string, value: Value): Value {
  if (typeof value === "object" && value !== null) return value;
  throw badArgument(`${what} must be an object`);
}

function writeData(writer: Writer, { type, data }: DataInit): void {
  const codec = isBytes(data) ? undefined : codecOf(type);
  if (codec === undefined) writer.bytes(`the data of type ${type}`, data as Uint8Array);
  else if (data === undefined || data === null) throw badArgument("the data is missing");
  else codec.write(writer, data);
}

function writeQuestion(writer: Writer, question: QuestionInit): void {
  writer.name(checkObject("it", question).name, true);
  writer.uint16("type", question.type);
  writer.uint16("class", question.class ?? RecordClass.IN);
}

function writeRecord(writer: Writer, record: RecordInit, rcode: number): void {
  writeQuestion(writer, record);
  writer.uint32("ttl", record.ttl ?? 0);
  if (record.type === RecordType.OPT) writer.buffer[writer.length - 4] = rcode >> 4;
  const length = writer.reserve(2);
  writeData(writer, record);
  writer.setLength(length);
}

function headerBits({ opcode = 0, flags }: MessageInit, rcode: number): number {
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
  records: readonly RecordInit[],
  rcode: number,
): boolean {
  let hasOpt = false;
  for (let index = 0; index < records.length; index++) {
    try {
      const record = records[index];
      writeRecord(writer, record, rcode);
      if (record.type !== RecordType.OPT) continue;
      if (hasOpt || section !== "additionals" || record.name !== ".")
        throw badArgument('there may be one OPT record, named ".", among the additionals');
      hasOpt = true;
    } catch (error) {
      throw inEntry(error, section, index);
    }
  }
  return hasOpt;
}

/** Writes a message, with its names compressed. */
export function encodeMessage(message: MessageInit): Uint8Array {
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
export function encodeData(record: DataInit): Uint8Array {
  const writer = new Writer(new Uint8Array(64));
  writer.compresses = false;
  writeData(writer, checkObject("the record", record));
  return writer.finish();
}

/** A record's data as a zone file has it. It is printable ASCII, whatever the record holds. */
export function formatData(record: DataInit): string {
  // The way through bytes checks each field, and gives each name and address its one spelling.
  const bytes = encodeData(record);
  const codec = isBytes(record.data) ? undefined : codecOf(record.type);
  return codec === undefined ? genericText(bytes) : codec.format(codec.read(new Reader(bytes)));
}
