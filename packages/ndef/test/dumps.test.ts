import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findMessage } from "../src/cli/input.js";
import { InputError } from "../src/cli/input-error.js";
import { formatText } from "../src/cli/output.js";
import {
  decode,
  decodeMessage,
  encode,
  encodeMessage,
  NdefError,
  readMifareClassicTag,
  readType2Tag,
  writeType2Tag,
} from "../src/index.js";
import {
  classic,
  eml,
  flipperClassic,
  madCrc,
  mct,
  ntag,
  proxmarkJson,
  rowsOf,
  spaced,
  textMessage,
  toHex,
} from "./cards.js";

const find = (input, choice) => toHex(findMessage(Buffer.from(input), choice));
const message = textMessage(70);
const hexNumber = (value, width) => value.toString(16).padStart(width, "0");
const linesOf = (bytes, size, format) => rowsOf(bytes, size).map(format).join("\n");

const classicForms = Object.entries({
  bin: (memory) => memory,
  eml,
  nfc: flipperClassic,
  mct,
  json: (memory) => proxmarkJson("mfc v2", memory, 16),
});

describe("MIFARE Classic", () => {
  it("is tested with the CRC that formatted 1K cards bear", () => {
    expect(madCrc(Buffer.from(`01${"03e1".repeat(15)}`, "hex"))).toBe(0x14);
  });

  describe.each(classicForms)("as .%s", (_, save) => {
    it.each([
      ["a full Mini", 183, { size: 320 }],
      ["a full 1K", 706, {}],
      ["a full 4K", 3346, { size: 4096 }],
      ["sectors between another application's", 200, { isNdef: (sector) => sector % 3 === 0 }],
      ["sectors that only MAD2 names", 600, { size: 4096, isNdef: (sector) => sector > 30 }],
      ["a UID that is an empty record", 70, { uid: [0xd0, 0, 0, 7] }],
      ["a UID that starts a record", 70, { uid: [0xd1, 1, 8, 0x55] }],
    ])("reads %s", (_, length, options) => {
      expect(find(save(classic(textMessage(length), options)))).toBe(toHex(textMessage(length)));
    });

    it("names a wrong CRC, and a card with no MAD", () => {
      const card = classic(message, { uid: [0xd0, 0, 0, 7] });
      expect(() => find(save(card.with(16, 0)))).toThrow("the MAD in sector 0 has a wrong CRC");
      expect(() => find(save(card.with(57, 0x69)))).toThrow("has no MAD");
    });
  });

  it("gives the capacity, and whether the card is writable", () => {
    expect(readMifareClassicTag(classic(message))).toEqual({ message, capacity: 716, isWritable: true });
    expect(readMifareClassicTag(classic(message).with(121, 0x43)).isWritable).toBe(false);
  });

  it("needs no key and no later sector, but names a block of the message that is unread", () => {
    const dump = flipperClassic(classic(message)).replaceAll("FF FF FF FF FF FF", "?? ?? ?? ?? ?? ??");
    const without = (block) => dump.replace(new RegExp(`(Block ${block}:).*`), `$1${" ??".repeat(16)}`);
    expect(find(without(12))).toBe(toHex(message));
    expect(() => find(without(8))).toThrow("the dump lacks block 8");
    expect(() => find(mct(classic(message)).replace(/\+Sector: 2\n[^+]*/, ""))).toThrow("lacks block 8");
  });
});

const withHeader = (memory, size) =>
  Buffer.concat([Buffer.alloc(size).fill(memory.length / 4 - 1, 11, 12), memory]);
const type2Forms = Object.entries({
  "plain memory": (memory) => memory,
  "Proxmark's .bin": (memory) => withHeader(memory, 56),
  "Proxmark's older .bin": (memory) => withHeader(memory, 48),
  "Proxmark's .eml": (memory) => eml(withHeader(memory, 56), 4),
  "Proxmark's .json": (memory) => proxmarkJson("mfu", memory, 4),
  "Proxmark's table": (memory) =>
    linesOf(memory, 4, (row, page) => `[=] ${page}/0x${hexNumber(page, 2)} | ${spaced(row)} | 0 | ....`),
  "NFC Tools": (memory) =>
    linesOf(memory, 4, (row, page) => `[ ${spaced(row, ":")} ] Addr. ${hexNumber(page, 2)} : DATA`),
  "NFC Tools, address first": (memory) =>
    linesOf(
      memory,
      4,
      (row, page) => `Addr. ${hexNumber(page, 2)} : DATA >> [ ${spaced(row, ":")} ] Read-Only`,
    ),
  "numbered pages": (memory) => linesOf(memory, 4, (row, page) => `${hexNumber(page, 2)}: ${spaced(row)}`),
});

describe("Type 2 and Type 5 memory", () => {
  it.each(type2Forms)("is read from %s, whatever the UID", (_, save) => {
    expect(find(save(ntag(message)))).toBe(toHex(message));
    expect(find(save(ntag(message, [0xd0, 0, 0])))).toBe(toHex(message));
  });

  it("is no message even if it is unformatted", () => {
    expect(() => find(ntag(message, [0xd0, 0, 0]).fill(0, 12))).toThrow("no capability container");
  });

  it("is read from Proxmark's dumps of ISO 15693", () => {
    const memory = Buffer.alloc(112);
    memory.set([0xe1, 0x40, 13, 0, 3, message.length, ...message]);
    const record = Buffer.alloc(2235);
    record.set([0xd0, 0, 0, 1, 2, 1, 4, 0xe0, 0, 0, 0, 0, 4, 28]);
    record.set(memory, 175);
    expect(find(record)).toBe(toHex(message));
    expect(find(proxmarkJson("15693 v4", memory, 4))).toBe(toHex(message));
  });
});

const inHex = (bytes) => [...bytes].map((byte) => `0x${byte.toString(16)}`).join(", ");
const pastedForms = Object.entries({
  "hex offsets": (bytes) => linesOf(bytes, 16, (row, index) => `${hexNumber(16 * index, 4)}: ${spaced(row)}`),
  "offsets from 0x100": (bytes) =>
    linesOf(bytes, 8, (row, index) => `0x${hexNumber(256 + 8 * index, 4)}  ${spaced(row)}`),
  "decimal offsets": (bytes) => linesOf(bytes, 16, (row, index) => `${16 * index}: ${spaced(row)}`),
  JSON: (bytes) => JSON.stringify([...bytes]),
  "a Buffer's JSON": (bytes) => JSON.stringify(Buffer.from(bytes)),
  "Node's console": (bytes) => inspect(bytes, { maxArrayLength: null }),
  JavaScript: (bytes) => `const tag = new Uint8Array([${inHex(bytes)}]);`,
  C: (bytes) =>
    `/* A tag [1, 2] */\nstatic const uint8_t tag[${bytes.length}] = {\n${inHex(bytes)}, // end\n};`,
  Java: (bytes) => `byte[] tag = new byte[] { ${inHex(bytes).replaceAll("0x", "(byte) 0x")} };`,
  "signed bytes": (bytes) => `[${new Int8Array(bytes).join(", ")}]`,
  Python: (bytes) => `b'${spaced(bytes, "\\x").replace(/^/, "\\x").replaceAll("\\x54", "T")}'`,
});

describe("pasted bytes", () => {
  it.each(pastedForms)("are read from %s", (_, print) => {
    const property = fc.property(fc.uint8Array({ minLength: 8, maxLength: 300, size: "max" }), (data) => {
      const bytes = encode([{ kind: "mime", mediaType: "a/b", data }]);
      expect(find(print(bytes))).toBe(toHex(bytes));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  // As the tools print one message.
  it.each([
    [
      "xxd",
      "00000000: d101 1355 0031 3131 3131 3131 3131 3131  ...U.11111111111\n00000010: 3131 3131 3131 31                        1111111",
    ],
    [
      "hexdump -C",
      "00000000  d1 01 13 55 00 31 31 31  31 31 31 31 31 31 31 31  |...U.11111111111|\n00000010  31 31 31 31 31 31 31                              |1111111|\n00000017",
    ],
    ["hexdump", "0000000 01d1 5513 3100 3131 3131 3131 3131 3131\n0000010 3131 3131 3131 0031\n0000017"],
    [
      "od -tx1 -w4",
      "0000000 d1 01 13 55\n0000004 00 31 31 31\n0000010 31 31 31 31\n*\n0000024 31 31 31\n0000027",
    ],
  ])("are read from %s, also in a code fence", (_, text) => {
    expect(find(text)).toBe(`d101135500${"31".repeat(18)}`);
    expect(find(`\`\`\`text\n${text}\n\`\`\`\n`)).toBe(find(text));
  });

  it.each([
    ["0000: D1 01\n0002: 02 55\n0006: 05 31", "line 3: the offset 0006 does not follow"],
    ["0000: D1 01\n*\nfffffff0: 02 55", "larger than 16 MiB"],
    ["[209, 1, 300]", "item 3 of the list, 300, is not a byte"],
    ['{"FileType":"iclass","blocks":{}}', 'of type "iclass"'],
    ['{"FileType":"mfu","blocks":{"0":"0411"}}', "block 0: expected 4 bytes, not 2"],
    ["+Sector: 0\n00\n", "sector 0 has 1 blocks, not 4"],
  ])("in %j are refused with the cause", (text, reason) => {
    expect(() => find(text)).toThrow(reason);
  });

  it("stay a message when they have a card's size and any one filling", () => {
    for (let filling = 0; filling < 256; filling++) {
      const bytes = encode([{ kind: "mime", mediaType: "a/b", data: new Uint8Array(1015).fill(filling) }]);
      expect(find(bytes)).toBe(toHex(bytes));
    }
  });
});

it("gives a message or one of our errors for any damaged dump", () => {
  const dumps = [
    ...classicForms.map(([, save]) => save(classic(message, { size: 320 }))),
    ...type2Forms.map(([, save]) => save(ntag(message))),
    ...pastedForms.map(([, print]) => print(message)),
  ].map((dump) => Buffer.from(dump));
  const property = fc.property(
    fc.constantFrom(...dumps),
    fc.nat(600),
    fc.nat(40),
    fc.string({ maxLength: 3 }),
    (dump, at, cut, added) => {
      try {
        expect(
          findMessage(Buffer.concat([dump.subarray(0, at), Buffer.from(added), dump.subarray(at + cut)])),
        ).toBeInstanceOf(Uint8Array);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof NdefError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

describe("a payload", () => {
  const print = (mediaType, data) =>
    formatText([{ kind: "mime", mediaType, data: Buffer.from(data) }])
      .split("\n")
      .slice(2, -1);

  it.each([
    ["application/json", '{"a":"é"}', ['  text: {"a":"é"}']],
    ["text/plain", "\x1b[2J\u202e", ["  text: \\u001b[2J\\u202e"]],
    ["text/vcard", "A\r\nRecord 1: uri\r\n", ["  text:", "    | A", "    | Record 1: uri"]],
    ["text/plain; charset=ISO-8859-1", [0xe9], ["  text: é"]],
    ["text/plain", [0xff], ["  data: ff"]],
    ["image/png", [0x41, 0x00], ["  data: 4100"]],
  ])("of type %s, %j, is printed as text if it is text", (mediaType, data, lines) => {
    expect(print(mediaType, data)).toEqual(lines);
  });
});

it("ignores the zeros that pad an SSID or a key", () => {
  const padded = encode([{ kind: "wifi", credentials: [{ ssid: "Ho\0me\0\0", key: "password1\0" }] }]);
  expect(decode(padded)).toMatchObject([{ credentials: [{ ssid: "Ho\0me", key: "password1" }] }]);
});

describe.each([
  ["an ArrayBuffer", (bytes) => Uint8Array.from(bytes).buffer],
  ["another realm's ArrayBuffer", (bytes) => runInNewContext("Uint8Array.from(bytes).buffer", { bytes })],
  ["a DataView", (bytes) => new DataView(Uint8Array.of(9, ...bytes, 9).buffer, 1, bytes.length)],
  ["an Int8Array", (bytes) => Int8Array.from(bytes)],
  ["a Uint16Array", (bytes) => new Uint16Array(Uint8Array.from(bytes).buffer)],
])("%s", (_, wrap) => {
  const even = textMessage(71);

  it("is decoded", () => {
    expect(decode(wrap(even))).toEqual(decode(even));
  });

  it("is read and written as memory", () => {
    const memory = wrap(ntag(message));
    writeType2Tag(memory, wrap(even));
    expect(toHex(readType2Tag(memory).message)).toBe(toHex(even));
  });

  it("is encoded as a record's bytes", () => {
    const [record] = decodeMessage(even);
    expect(encodeMessage([{ ...record, payload: wrap(record.payload) }])).toEqual(even);
    const recordsWith = (data) => [
      { kind: "mime", mediaType: "a/b", data },
      { kind: "handoverCarrier", carrierTnf: 2, carrierType: "a/b", data },
      { kind: "smartPoster", uri: "a:b", icons: [{ mediaType: "image/png", data }] },
      { kind: "bluetoothLe", otherAttributes: [{ type: 0xff, value: data }] },
      { kind: "deviceInfo", vendor: "a", model: "b", otherAttributes: [{ type: 0xff, value: data }] },
      { kind: "wifi", credentials: [], otherAttributes: [{ type: 0x1049, value: data }] },
    ];
    expect(encode(recordsWith(wrap(even)))).toEqual(encode(recordsWith(even)));
  });
});

describe("a bare message whose payload looks like a capability container", () => {
  it("stays a message if it is not whole pages", () => {
    const hex = "d2030f612f62010203040506e11006000300fe0909";
    expect(find(hex)).toBe(hex);
    expect(find(Buffer.from(hex, "hex"))).toBe(hex);
  });

  it.each([
    ["a TLV that overruns", "0340fe09"],
    ["a TLV that holds no message", "03020909"],
    ["nulls, and then no TLV", "00004142"],
  ])("stays a message of whole pages if %s follows", (_, rest) => {
    const hex = `d2030e612f62010203040506e1100600${rest}`;
    expect(find(hex)).toBe(hex);
  });

  it.each([
    ["0303d00000fe0000", "d00000"],
    ["0300fe0000000009", ""],
  ])("needs --as if %s makes it a tag too", (rest, onTag) => {
    const hex = `d20312612f62010203040506e1100600${rest}`;
    expect(() => find(hex)).toThrow("--as message or --as tag");
    expect([find(hex, { as: "message" }), find(hex, { as: "tag" })]).toEqual([hex, onTag]);
  });

  it("is a tag if it has a UID's check bytes, with a note", () => {
    const memory = ntag(textMessage(9), [0xd1, 1, 60]).subarray(0, 64);
    const notes = [];
    expect(find(memory, { onNote: (note) => notes.push(note) })).toBe(toHex(textMessage(9)));
    expect(notes).toEqual([expect.stringContaining("--as message")]);
    expect(find(memory, { as: "message" })).toBe(toHex(memory));
  });

  it("is refused as a tag if it bears no mark of one", () => {
    expect(() => find("d10102550531", { as: "tag" })).toThrow("no tag memory");
  });
});

describe("a listing of words", () => {
  it.each([
    ["xxd -e", "00000000: 550701d1 63626100   666564                    ...U.abcdef"],
    ["xxd -e -g2", "00000000: 01d1 5507 6100 6362 6564   66            ...U.abcdef"],
    ["xxd -e -g8 -c8", "00000000: 63626100550701d1  ...U.abc\n00000008:           666564  def"],
    ["xxd -e, with no characters", "00000000: 550701d1 63626100   666564"],
    ["xxd -g4", "00000000: d1010755 00616263 646566             ...U.abcdef"],
    ["od -Ax -tx2", "000000 01d1 5507 6100 6362 6564 0066\n00000b"],
    ["od -Ax -tx2z", "000000 01d1 5507 6100 6362 6564 0066            >...U.abcdef<\n00000b"],
    ["od -Ax -tx2 --endian=big", "000000 d101 0755 0061 6263 6465 6600\n00000b"],
    ["od -tx8", "0000000 63626100550701d1 0000000000666564\n0000013"],
    ["hexdump -x", "0000000    01d1    5507    6100    6362    6564    0066                \n000000b"],
  ])("is read from %s", (_, text) => {
    expect(find(text)).toBe("d101075500616263646566");
  });

  it.each([
    ["od", "0000000 000721 052402 030405\n0000006", "in octal"],
    ["od -tu1", "0000000 209   1   2  85   5  49\n0000006", "in decimal"],
    ["xxd -b", "00000000: 11010000 00000000  ..\n00000002: 00000000           .", "in binary"],
    ["od -An -tx2", " 01d1 5502 3105", "little-endian words"],
    ["words that hold a message in either order", "00000000: d20202d2 00424300", "byte order"],
  ])("is refused with the cause: %s", (_, text, cause) => {
    expect(() => find(text)).toThrow(cause);
  });
});
