import { Flag, RecordClass, RecordType, UDP_SIZE } from "../constants.js";
import type { Message } from "../message.js";
import { type DataReader, readMessage } from "../read-message.js";
import { readIpv4, readIpv6 } from "../records/addresses.js";
import { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";

/** All that a lookup of addresses needs. */
export function readAddressData(reader: Reader, type: number): unknown {
  return type === RecordType.A ? readIpv4(reader) : readIpv6(reader);
}

export class Question {
  /** In canonical form. */
  readonly name: string;
  readonly type: number;
  /** Reads the records that are asked for. */
  readonly readData: DataReader;
  readonly key: string;

  constructor(name: string, type: number, readData: DataReader) {
    this.name = name;
    this.type = type;
    this.readData = readData;
    this.key = `${type} ${name}`;
  }

  encode(id: number, withEdns: boolean): Uint8Array {
    const writer = new Writer(new Uint8Array(64));
    for (const word of [id, Flag.rd, 1, 0, 0, withEdns ? 1 : 0]) writer.uint16("the header", word);
    writer.name(this.name, false);
    writer.uint16("the type", this.type);
    writer.uint16("the class", RecordClass.IN);
    if (withEdns) {
      writer.name(".", false);
      for (const word of [RecordType.OPT, UDP_SIZE, 0, 0, 0]) writer.uint16("the OPT record", word);
    }
    return writer.finish();
  }

  /** Other records stay as bytes, so a fault in one does not spoil the answer. */
  decodeReply(bytes: Uint8Array): Message {
    return readMessage(new Reader(bytes), (reader, type, isAnswer) => {
      if (!isAnswer) return reader.rest();
      if (type === RecordType.CNAME) return reader.name();
      return type === this.type || this.type === RecordType.ANY
        ? this.readData(reader, type, true)
        : reader.rest();
    });
  }
}
