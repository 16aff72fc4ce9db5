export { MDNS_CLASS_BIT, Opcode, Rcode, RecordClass, RecordType } from "./constants.js";
export { type DecodeOptions, decodeMessage } from "./decode.js";
export { decodeOption, type Edns, ednsRecord, encodeOption, readEdns, type TypedOption } from "./edns.js";
export { type EncodeOptions, encodeData, encodeMessage, formatData } from "./encode.js";
export { DnsError, type DnsErrorCode, quote } from "./error.js";
export { formatIp, parseIp } from "./ip.js";
export type {
  DataInit,
  DataInput,
  DecodeFault,
  DnsRecord,
  Flags,
  KnownType,
  LenientMessage,
  Message,
  MessageInit,
  MessageInput,
  Question,
  QuestionInit,
  QuestionInput,
  RawRecord,
  RecordHeader,
  RecordInit,
  RecordInput,
  TypedRecord,
} from "./message.js";
export { isRecord } from "./message.js";
export { joinName, reverseName, splitName } from "./names.js";
export type * from "./records/data.js";
export { joinText, splitText } from "./records/texts.js";
export { type TypeName, type TypeOfName, typeName, typeNumber } from "./records/type-names.js";
export type * from "./resolver/options.js";
export { Resolver } from "./resolver/resolver.js";
export type { CallQueue, Cancellable } from "./resolver/scheduler.js";
export { parseServer, type ServerAddress } from "./server.js";
