import type { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";

const Old = {
  MD: 3,
  MF: 4,
  MB: 7,
  MG: 8,
  MR: 9,
  MINFO: 14,
  RP: 17,
  AFSDB: 18,
  RT: 21,
  PX: 26,
  NXT: 30,
  KX: 36,
};

/** Old types whose names may be compressed (RFC 3597, section 4): a 2 is that many bytes, and an n is a name. */
function layoutOf(type: number): string {
  if ([Old.MD, Old.MF, Old.MB, Old.MG, Old.MR, Old.NXT].includes(type)) return "n";
  if (type === Old.MINFO || type === Old.RP) return "nn";
  if (type === Old.AFSDB || type === Old.RT || type === Old.KX) return "2n";
  return type === Old.PX ? "2nn" : "";
}

/** The data of a type with no codec. Pointers are replaced, since they would mean something else in another message. */
export function readRaw(reader: Reader, type: number): Uint8Array {
  const layout = layoutOf(type);
  if (layout === "") return reader.rest();
  const writer = new Writer(new Uint8Array(64));
  for (const field of layout) {
    if (field === "n") writer.name(reader.name(), false);
    else writer.bytes("a field", reader.bytes(2));
  }
  writer.bytes("the rest", reader.rest());
  return writer.finish();
}
