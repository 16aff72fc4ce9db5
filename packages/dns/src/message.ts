import { type DnsError, isBytes } from "./error.js";
import type { DataOf } from "./records/data.js";
import { type TypeName, type TypeOfName, typeNumber } from "./records/type-names.js";

export type KnownType = keyof DataOf;

export interface Question {
  /** Absolute, with the escapes of a zone file. */
  readonly name: string;
  readonly type: number;
  /** With mDNS's top bit. */
  readonly class: number;
}

export interface RecordHeader extends Question {
  /** In seconds. */
  readonly ttl: number;
}

export interface TypedRecord<Type extends KnownType> extends RecordHeader {
  readonly type: Type;
  readonly data: DataOf[Type];
}

/** Of an unknown type, an address outside class IN, or a record of a dynamic update that has no data. */
export interface RawRecord extends RecordHeader {
  readonly data: Uint8Array;
}

export type DnsRecord = { [Type in KnownType]: TypedRecord<Type> }[KnownType] | RawRecord;

export interface Flags {
  /** It is a response. */
  readonly qr: boolean;
  /** Authoritative answer. */
  readonly aa: boolean;
  /** Truncated. */
  readonly tc: boolean;
  /** Recursion desired. */
  readonly rd: boolean;
  /** Recursion available. */
  readonly ra: boolean;
  /** Authentic data. */
  readonly ad: boolean;
  /** Checking disabled. */
  readonly cd: boolean;
}

export interface Message {
  readonly id: number;
  readonly opcode: number;
  /** All 12 bits, of which an OPT record holds the top 8. */
  readonly rcode: number;
  readonly flags: Flags;
  readonly questions: Question[];
  readonly answers: DnsRecord[];
  readonly authorities: DnsRecord[];
  readonly additionals: DnsRecord[];
}

/** What a lenient decode left out. */
export interface DecodeFault {
  /** With "end", bytes follow the last record. */
  readonly section: "questions" | "answers" | "authorities" | "additionals" | "end";
  /** Its place in that section, as it was sent. */
  readonly index: number;
  /** A view of the entry. If its end cannot be found, this is all the rest of the message. */
  readonly bytes: Uint8Array;
  readonly error: DnsError;
}

export interface LenientMessage extends Message {
  readonly faults: DecodeFault[];
}

export interface QuestionInit {
  /** The last dot may be left out. */
  readonly name: string;
  readonly type: number;
  /** IN by default. */
  readonly class?: number;
}

/** A type, and its data in typed form or as bytes. */
export type DataInit =
  | {
      [Type in KnownType]: { readonly type: Type; readonly data: DataOf<Uint8Array | string>[Type] };
    }[KnownType]
  | { readonly type: number; readonly data: Uint8Array };

export type RecordInit = QuestionInit & { readonly ttl?: number } & DataInit;

/** What is left out is zero, false or empty. */
export interface MessageInit {
  readonly id?: number;
  readonly opcode?: number;
  readonly rcode?: number;
  readonly flags?: Partial<Flags>;
  readonly questions?: readonly QuestionInit[];
  readonly answers?: readonly RecordInit[];
  readonly authorities?: readonly RecordInit[];
  readonly additionals?: readonly RecordInit[];
}

/** A `QuestionInit` whose type may also be a name, such as "MX". */
export interface QuestionInput extends Omit<QuestionInit, "type"> {
  readonly type: number | string;
}

/** A `DataInit` whose type may also be a name. */
export type DataInput =
  | DataInit
  | {
      [Name in TypeName]: {
        readonly type: Name;
        readonly data: DataOf<Uint8Array | string>[TypeOfName<Name>];
      };
    }[TypeName]
  | { readonly type: number | string; readonly data: Uint8Array };

export type RecordInput = QuestionInput & { readonly ttl?: number } & DataInput;

/** A `MessageInit` whose types may also be names. */
export interface MessageInput extends Pick<MessageInit, "id" | "opcode" | "rcode" | "flags"> {
  readonly questions?: readonly QuestionInput[];
  readonly answers?: readonly RecordInput[];
  readonly authorities?: readonly RecordInput[];
  readonly additionals?: readonly RecordInput[];
}

/** Whether the record has that type, and its data in typed form. */
export function isRecord<Type extends KnownType>(
  record: RecordHeader & { readonly data: unknown },
  type: Type,
): record is TypedRecord<Type>;
export function isRecord<Name extends TypeName>(
  record: RecordHeader & { readonly data: unknown },
  type: Name,
): record is TypedRecord<TypeOfName<Name>>;
export function isRecord(record: RecordHeader & { readonly data: unknown }, type: number | string): boolean {
  return record.type === (typeof type === "string" ? typeNumber(type) : type) && !isBytes(record.data);
}
