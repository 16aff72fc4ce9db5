import { TextDecoder } from "node:util";
import fc from "fast-check";
import peer from "ndef";
import { describe, expect, it } from "vitest";
import { parseHex } from "../src/cli/hex.js";
import { findMessage } from "../src/cli/input.js";
import { InputError } from "../src/cli/input-error.js";
import { parseRecords } from "../src/cli/json.js";
import { formatJson, formatText } from "../src/cli/output.js";
import * as ndef from "../src/index.js";
import { bytes, hex } from "./portable/bytes.js";

const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns });

const data = (maxLength, minLength = 0) => fc.uint8Array({ minLength, maxLength, size: "max" });
const text = (maxLength = 40, minLength = 0) => fc.string({ unit: "binary", minLength, maxLength });
const list = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const oneOf = fc.constantFrom;
const name = fc.stringMatching(/^[a-z]{1,8}$/);
const uri = fc
  .tuple(oneOf("", "https://www.", "http://", "urn:epc:", "urn:epc:id:"), text())
  .map((parts) => parts.join("").replace(/\p{Cc}/gu, ""));
const address = data(6, 6).map((value) => hex(value).toUpperCase().match(/../g).join(":"));
const title = { text: text(), language: name };
const attributes = (min, max) => list(fc.record({ type: fc.integer({ min, max }), value: data(20) }));
const carriers = list(
  fc.record({
    powerState: oneOf("inactive", "active", "activating", "unknown"),
    reference: name,
    auxiliaryReferences: list(name),
  }),
);
const kind = (value, fields) => fc.record({ kind: fc.constant(value), id: name, ...fields });

const rawRecord = fc.oneof(
  fc.record({ tnf: fc.integer({ min: 1, max: 4 }), type: data(255, 1), id: data(4), payload: data(400) }),
  fc.record({ tnf: fc.constant(5), type: data(0), id: data(255), payload: data(400) }),
  fc.record({ tnf: fc.constant(0), type: data(0), id: data(0), payload: data(0) }),
);

const typedRecord = fc.oneof(
  kind("text", { ...title, encoding: oneOf("utf-8", "utf-16") }),
  kind("uri", { uri }),
  kind("absoluteUri", { uri: name, data: data(9) }),
  kind("mime", { mediaType: name, data: data(300) }),
  kind("external", { type: name, data: data(9) }),
  kind("androidApp", { packageName: name }),
  kind("unknown", { tnf: fc.constant(1), type: name, data: data(9) }),
  kind("smartPoster", {
    uri,
    titles: list(fc.record(title)),
    action: oneOf("execute", "save", "edit"),
    icons: list(fc.record({ mediaType: oneOf("image/png", "video/mp4"), data: data(9) })),
    size: fc.nat(0xffffffff),
    mediaType: text(),
  }),
  kind("wifi", {
    credentials: list(
      fc.record({
        ssid: text(8),
        key: text(16),
        authentication: fc.subarray(["open", "wpa-personal", "wpa2-personal", 64]),
        encryption: fc.subarray(["none", "wep", "tkip", "aes"]),
        macAddress: address,
        otherAttributes: attributes(0x1050, 0xffff),
      }),
    ),
    ssid: text(8),
    hasLengthPrefix: fc.boolean(),
    otherAttributes: attributes(0x1050, 0xffff),
  }),
  kind("bluetooth", {
    address,
    name: text(),
    isNameShortened: fc.boolean(),
    deviceClass: fc.nat(0xffffff),
    hash: data(16, 16),
    randomizer: data(16, 16),
    otherAttributes: attributes(0x24, 255),
  }),
  kind("bluetoothLe", {
    address,
    addressType: oneOf("public", "random"),
    role: oneOf("peripheral", "prefers-central"),
    appearance: fc.nat(0xffff),
    temporaryKey: data(16, 16),
    confirmation: data(16, 16),
    random: data(16, 16),
  }),
  kind("handoverRequest", { version: oneOf("1.2", "1.5"), collisionNumber: fc.nat(0xffff), carriers }),
  kind("handoverSelect", { carriers, error: fc.record({ reason: oneOf(1, 2, 3), data: fc.nat(255) }) }),
  kind("handoverCarrier", { carrierTnf: oneOf(1, 2, 3, 4), carrierType: name, data: data(9) }),
  kind("deviceInfo", {
    vendor: text(9, 1),
    model: text(9, 1),
    name: text(),
    uuid: fc.uuid(),
    firmwareVersion: text(),
    otherAttributes: attributes(5, 255),
  }),
);

/** Random bytes rarely get past a header, so these are sound messages with a few bytes changed. */
const damaged = fc
  .tuple(list(typedRecord, 1), list(fc.tuple(fc.nat(), fc.nat(255)), 1))
  .map(([records, edits]) => {
    const message = ndef.encode(records);
    for (const [at, value] of edits) message[at % message.length] = value;
    return message;
  });

function attempt(action, ...allowed) {
  try {
    return action();
  } catch (error) {
    if (![ndef.NdefError, ...allowed].some((type) => error instanceof type)) throw error;
    return error;
  }
}

describe("round trips", () => {
  it("keeps raw records, through the encoder and the builder", () => {
    check(300, list(rawRecord, 1), (records) => {
      const message = ndef.encodeMessage(records);
      expect(ndef.decodeMessage(message)).toEqual(records);
      const builder = new ndef.MessageBuilder(new Uint8Array(message.length).fill(0xff));
      for (const record of records) builder.append(record);
      expect(builder.finish()).toEqual(message);
    });
  });

  it("frames records as the ndef package does", () => {
    check(200, list(rawRecord, 1), (records) => {
      // That package writes a 255-byte payload in the long form.
      fc.pre(records.every(({ payload }) => payload.length !== 255));
      const plain = records.map(({ tnf, type, id, payload }) => ({
        tnf,
        type: [...type],
        id: [...id],
        payload: [...payload],
      }));
      expect([...ndef.encodeMessage(records)]).toEqual(peer.encodeMessage(plain));
    });
  });

  it("joins any chunks", () => {
    check(200, fc.array(data(20), { minLength: 2 }), (chunks) => {
      const flags = (index) => (index === 0 ? 0xb5 : index === chunks.length - 1 ? 0x56 : 0x36);
      const message = chunks.flatMap((chunk, index) => [flags(index), 0, chunk.length, ...chunk]);
      expect(hex(ndef.decodeMessage(Uint8Array.from(message))[0].payload)).toBe(chunks.map(hex).join(""));
    });
  });

  it("keeps typed records, also through the command's JSON", () => {
    check(600, list(typedRecord, 1), (records) => {
      const message = ndef.encode(records);
      const decoded = ndef.decode(message);
      expect(decoded).toMatchObject(records);
      expect(ndef.encode(parseRecords(formatJson(decoded)))).toEqual(message);
      expect(formatJson(decoded) + formatText(decoded)).not.toMatch(/[^\P{Cc}\n]/u);
    });
  });

  it("agrees with TextDecoder and TextEncoder", () => {
    const edges = oneOf(
      0,
      0x41,
      0x80,
      0x8f,
      0x90,
      0x9f,
      0xa0,
      0xbf,
      0xc1,
      0xc2,
      0xd8,
      0xdc,
      0xe0,
      0xed,
      0xf0,
      0xf4,
      0xf5,
    );
    check(5000, fc.array(edges, { maxLength: 6 }), oneOf("utf-8", "utf-16be"), (body, encoding) => {
      const payload = Uint8Array.of(encoding === "utf-8" ? 1 : 0x81, 0x78, ...body);
      const ours = attempt(() => ndef.decodeText({ ...ndef.encodeText({ text: "" }), payload }).text);
      const theirs = attempt(
        () => new TextDecoder(encoding, { fatal: true }).decode(payload.subarray(2)),
        TypeError,
      );
      expect(ours instanceof Error || ours).toBe(theirs instanceof Error || theirs);
    });
    check(300, text(), (value) => {
      expect(ndef.encodeText({ text: value }).payload.subarray(3)).toEqual(new TextEncoder().encode(value));
    });
  });

  it("reads hex with any separator, prefix and case", () => {
    check(
      300,
      data(30),
      oneOf("", " ", ":", ", ", "-", "\r\n"),
      oneOf("", "0x", "\\x"),
      fc.boolean(),
      (value, gap, prefix, upper) => {
        const pasted = [...value].map((byte) => prefix + hex(Uint8Array.of(byte))).join(gap);
        expect(hex(parseHex(upper ? pasted.toUpperCase() : pasted))).toBe(hex(value));
      },
    );
  });
});

describe("arbitrary bytes", () => {
  it("decode, or throw an NdefError that says where", () => {
    check(4000, fc.oneof(data(30), damaged, damaged), (input) => {
      const result = attempt(() => ndef.decode(input));
      if (result instanceof Error) {
        expect(result.record).toBeGreaterThanOrEqual(0);
        expect(result.offset).toBeLessThanOrEqual(input.length);
      }
      attempt(() => ndef.toWebNfc(ndef.decodeMessage(input)));
      attempt(() => findMessage(input), InputError);
    });
  });

  it("are read and written as tag memory, or throw an NdefError", () => {
    const area = fc.array(fc.oneof(fc.nat(4), fc.nat(255), oneOf(0x14, 0x1a, 0xfe, 0xff)), {
      minLength: 48,
      maxLength: 48,
    });
    const tags = oneOf(
      { head: `${"00".repeat(12)}e1100600`, read: ndef.readType2Tag, write: ndef.writeType2Tag },
      { head: "e1400700", read: ndef.readType5Tag, write: ndef.writeType5Tag },
    );
    check(3000, tags, area, data(20), ({ head, read, write }, body, message) => {
      const memory = Uint8Array.of(...bytes(head), ...body);
      attempt(() => read(memory));
      if (attempt(() => write(memory, message)) instanceof Error) return;
      expect(hex(read(memory).message)).toBe(hex(message));
    });
  });

  it("cannot nest Smart Posters without limit", () => {
    let message = bytes("d101015500");
    for (let depth = 0; depth < 2000; depth++)
      message = ndef.encode([{ kind: "unknown", tnf: 1, type: "Sp", data: message }]);
    expect(() => ndef.decode(message)).toThrow("has no URI");
    expect(() => ndef.toWebNfc(ndef.decodeMessage(message))).toThrow("nested more than 32 deep");
  });
});

describe("a write that is cut short", () => {
  it("leaves the old message, none, or the new one", () => {
    check(200, fc.nat(3), data(300), data(300), (padding, before, after) => {
      const tag = new Uint8Array(512);
      ndef.formatType2Tag(tag, { dataSize: 496 });
      tag.set([...new Uint8Array(padding), 3, 0, 0xfe], 16);
      ndef.writeType2Tag(tag, before);
      const image = tag.slice();
      const allowed = [hex(before), "", hex(after)];
      for (const { block, data } of ndef.writeType2Tag(image, after)) {
        tag.set(data, 4 * block);
        expect(allowed).toContain(hex(ndef.readType2Tag(tag).message));
      }
      expect(tag).toEqual(image);
      expect(ndef.readType2Tag(tag).message).toEqual(after);
    });
  });
});
