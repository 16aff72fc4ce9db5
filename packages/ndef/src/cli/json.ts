// Reads what `decode --json` prints. Bytes are hex strings there, so each field's type must be known.

import type { TypedRecord } from "../records/typed.js";
import { parseHex } from "./hex.js";
import { InputError } from "./input-error.js";

/** A field whose name ends in `?` may be missing. */
type Fields = { [name: string]: Shape };
type Shape = "string" | "number" | "boolean" | "bytes" | "flag" | [Shape] | Fields;

const text: Fields = { text: "string", "language?": "string", "encoding?": "string" };
const otherAttributes: Fields = { "otherAttributes?": [{ type: "number", value: "bytes" }] };
const otherRecords: Fields = {
  "otherRecords?": [{ tnf: "number", type: "bytes", id: "bytes", payload: "bytes" }],
};
const bluetooth: Fields = { "name?": "string", "isNameShortened?": "boolean", ...otherAttributes };
const handover: Fields = {
  "version?": "string",
  carriers: [{ powerState: "string", reference: "string", "auxiliaryReferences?": ["string"] }],
  ...otherRecords,
};
const credential: Fields = {
  "ssid?": "string",
  "key?": "string",
  "authentication?": ["flag"],
  "encryption?": ["flag"],
  "macAddress?": "string",
  ...otherAttributes,
};

const kinds: Record<TypedRecord["kind"], Fields> = {
  empty: {},
  text,
  uri: { uri: "string" },
  absoluteUri: { uri: "string", "data?": "bytes" },
  smartPoster: {
    uri: "string",
    "titles?": [text],
    "action?": "string",
    "icons?": [{ mediaType: "string", data: "bytes" }],
    "size?": "number",
    "mediaType?": "string",
    ...otherRecords,
  },
  mime: { mediaType: "string", data: "bytes" },
  external: { type: "string", data: "bytes" },
  androidApp: { packageName: "string" },
  wifi: { credentials: [credential], "ssid?": "string", "hasLengthPrefix?": "boolean", ...otherAttributes },
  bluetooth: {
    address: "string",
    "deviceClass?": "number",
    "hash?": "bytes",
    "randomizer?": "bytes",
    ...bluetooth,
  },
  bluetoothLe: {
    "address?": "string",
    "addressType?": "string",
    "role?": "string",
    "appearance?": "number",
    "temporaryKey?": "bytes",
    "confirmation?": "bytes",
    "random?": "bytes",
    ...bluetooth,
  },
  handoverRequest: { "collisionNumber?": "number", ...handover },
  handoverSelect: { "error?": { reason: "number", data: "number" }, ...handover },
  handoverCarrier: { carrierTnf: "number", carrierType: "string", "data?": "bytes" },
  deviceInfo: {
    vendor: "string",
    model: "string",
    "name?": "string",
    "uuid?": "string",
    "firmwareVersion?": "string",
    ...otherAttributes,
  },
  unknown: { tnf: "number", type: "string", data: "bytes" },
};

function readFields(value: unknown, fields: Fields, path: string): object {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError(`${path} must be an object`);
  }
  const given = new Map(Object.entries(value));
  const names = Object.keys(fields).map((key) => key.replace("?", ""));
  const stray = [...given.keys()].find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError(`${path} has "${stray}", but its fields are ${names.join(", ")}`);
  const result: Record<string, unknown> = {};
  for (const [key, shape] of Object.entries(fields)) {
    const name = key.replace("?", "");
    const field = given.get(name) ?? undefined;
    if (field !== undefined) result[name] = read(field, shape, `${path}.${name}`);
    else if (name === key) throw new InputError(`${path} lacks "${name}"`);
  }
  return result;
}

function read(value: unknown, shape: Shape, path: string): unknown {
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) throw new InputError(`${path} must be an array`);
    return value.map((item, index) => read(item, shape[0], `${path}[${index}]`));
  }
  if (typeof shape === "object") return readFields(value, shape, path);
  if (shape === "flag") return typeof value === "number" ? value : read(value, "string", path);
  if (shape !== "bytes") {
    if (typeof value !== shape) throw new InputError(`${path} must be a ${shape}`);
    return value;
  }
  try {
    if (typeof value === "string") return parseHex(value);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(`${path} must be a string of bytes in hex`);
}

export function parseRecords(json: string): TypedRecord[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch (error) {
    throw new InputError(`the input is not JSON: ${(error as Error).message}`);
  }
  return (Array.isArray(parsed) ? parsed : [parsed]).map((record, index) => {
    const kind: TypedRecord["kind"] = record?.kind;
    if (typeof kind !== "string" || !Object.hasOwn(kinds, kind)) {
      throw new InputError(`records[${index}].kind must be one of ${Object.keys(kinds).join(", ")}`);
    }
    return readFields(
      record,
      { kind: "string", "id?": "string", ...kinds[kind] },
      `records[${index}]`,
    ) as TypedRecord;
  });
}
