import { NdefError } from "./error.js";

/** The type name format: how to read a record's `type`. */
export const Tnf = {
  empty: 0,
  wellKnown: 1,
  mime: 2,
  absoluteUri: 3,
  external: 4,
  unknown: 5,
} as const;

export interface NdefRecord {
  tnf: number;
  type: Uint8Array;
  id: Uint8Array;
  payload: Uint8Array;
}

/** Without a `name`, it stands for every type of that format. */
export interface RecordType {
  readonly tnf: number;
  readonly name?: string;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

function lowerCase(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

/** MIME and external types match in either letter case, as their specifications ask. */
export function hasType(record: NdefRecord, type: RecordType): boolean {
  const { tnf, name } = type;
  if (record.tnf !== tnf) return false;
  if (name === undefined) return true;
  if (record.type.length !== name.length) return false;
  const ignoresCase = tnf === Tnf.mime || tnf === Tnf.external;
  for (let index = 0; index < name.length; index++) {
    const found = record.type[index];
    const wanted = name.charCodeAt(index);
    if (found !== wanted && !(ignoresCase && lowerCase(found) === lowerCase(wanted))) return false;
  }
  return true;
}

export function expectType(record: NdefRecord, type: RecordType): void {
  if (hasType(record, type)) return;
  throw new NdefError("WRONG_TYPE", `expected a record of TNF ${type.tnf} and type ${type.name}`);
}

export function createRecord(type: Required<RecordType>, payload: Uint8Array): NdefRecord {
  const name = new Uint8Array(type.name.length);
  for (let index = 0; index < name.length; index++) name[index] = type.name.charCodeAt(index);
  return { tnf: type.tnf, type: name, id: NO_BYTES, payload };
}
