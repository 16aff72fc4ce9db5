import type { Reader } from "../wire/reader.js";
import type { Writer } from "../wire/writer.js";

/** One type's data. The reader ends where the data does. */
export interface Codec<Data> {
  read(reader: Reader): Data;
  write(writer: Writer, data: Data): void;
  /** As a zone file has it. */
  format(data: Data): string;
}

export type Text = Uint8Array | string;

export function bytesOf(text: Text): Uint8Array {
  return typeof text === "string" ? new TextEncoder().encode(text) : text;
}
