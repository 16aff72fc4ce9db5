import { assertElements, assertEqual, test } from "@solder-os/testing";
import {
  decodeMessage,
  decodeText,
  decodeUri,
  encodeMessage,
  encodeText,
  encodeUri,
  MessageBuilder,
  MessageParser,
  recordTypes,
  Tnf,
} from "../../src/index.js";
import { bytes, failure, hex } from "./bytes.js";

const none = new Uint8Array(0);

test("decodeMessage gives views of the input, wherever that lies in its buffer", () => {
  const input = bytes("ffff da 03 02 01 612f62 37 0102 fe00").subarray(2);
  const [record] = decodeMessage(input);
  input[8] = 9;
  assertElements(
    [record.tnf, hex(record.type), hex(record.id), hex(record.payload)],
    [2, "612f62", "37", "0902"],
  );
});

test("joins chunks, and goes on to the next record", () => {
  const records = decodeMessage(bytes("b5000101 2600000000020203 160000 500000"));
  assertElements(
    records.map((record) => hex(record.payload)),
    ["010203", ""],
  );
});

test("names the record and offset of bad framing", () => {
  const cases = [
    ["", "record 0: the header needs 3 bytes, but 0 remain (offset 0)"],
    ["500000", "record 0: the MB or ME flag is wrong (offset 0)"],
    ["900000 d00000", "record 1: the MB or ME flag is wrong (offset 3)"],
    ["900000", "record 1: the header needs 3 bytes, but 0 remain (offset 3)"],
    ["c5 00 ffffffff 00", "record 0: the payload needs 4294967295 bytes, but 1 remain (offset 6)"],
    ["d8 00 00", "record 0: the header needs 4 bytes, but 3 remain (offset 0)"],
    ["d1 02 00 54", "record 0: the type needs 2 bytes, but 1 remain (offset 3)"],
    ["d70000", "record 0: TNF 7 cannot have a type, ID and payload of 0, 0 and 0 bytes (offset 0)"],
    ["d5010041", "record 0: TNF 5 cannot have a type, ID and payload of 1, 0 and 0 bytes (offset 0)"],
    ["d10000", "record 0: TNF 1 cannot have a type, ID and payload of 0, 0 and 0 bytes (offset 0)"],
    ["b50000 550000", "record 0: the chunk must have TNF 6 and no type or ID (offset 3)"],
    ["b50000 56010041", "record 0: the chunk must have TNF 6 and no type or ID (offset 3)"],
    ["b50000 5e000000", "record 0: the chunk must have TNF 6 and no type or ID (offset 3)"],
    ["b50000 760000", "record 0: the MB or ME flag is wrong (offset 3)"],
  ];
  for (const [input, message] of cases) {
    assertEqual(
      failure(() => decodeMessage(bytes(input))),
      `MALFORMED_MESSAGE ${message}`,
    );
  }
});

test("encodeMessage uses the long form from 256 bytes on", () => {
  const encoded = (size: number) =>
    encodeMessage([{ tnf: Tnf.unknown, type: none, id: none, payload: new Uint8Array(size) }]);
  assertEqual(hex(encoded(255).subarray(0, 3)), "d500ff");
  assertEqual(hex(encoded(256).subarray(0, 6)), "c50000000100");
});

test("encodeMessage refuses what no reader could decode", () => {
  const record = { tnf: Tnf.mime, type: new Uint8Array(256), id: none, payload: none };
  assertEqual(
    failure(() => encodeMessage([record])),
    "INVALID_ARGUMENT record 0: TNF 2 cannot have a type, ID and payload of 256, 0 and 0 bytes",
  );
  assertEqual(
    failure(() => encodeMessage([])),
    "INVALID_ARGUMENT the message needs a record",
  );
});

const text = (payload: string) =>
  decodeText({ tnf: 1, type: bytes("54"), id: none, payload: bytes(payload) }).text;
const uri = (payload: string) => decodeUri({ tnf: 1, type: bytes("55"), id: none, payload: bytes(payload) });

test("reads UTF-8, and UTF-16 with either mark or none", () => {
  for (const payload of [
    "02656e c3a9f09f9880",
    "82656e 00e9d83dde00",
    "82656e feff00e9d83dde00",
    "82656e fffee9003dd800de",
  ]) {
    assertEqual(text(payload), "é😀");
  }
});

test("writes both encodings", () => {
  assertEqual(hex(encodeText({ text: "é😀", language: "fr" }).payload), "026672c3a9f09f9880");
  assertEqual(hex(encodeText({ text: "é", encoding: "utf-16" }).payload), "82656efeff00e9");
});

test("refuses broken text", () => {
  assertEqual(
    failure(() => text("02656e41c080")),
    "MALFORMED_PAYLOAD the text is not UTF-8 (offset 4)",
  );
  assertEqual(
    failure(() => text("82656ed83d")),
    "MALFORMED_PAYLOAD the text is not UTF-16 (offset 5)",
  );
  assertEqual(
    failure(() => text("")),
    "MALFORMED_PAYLOAD the language's length is wrong (offset 0)",
  );
  assertEqual(
    failure(() => encodeText({ text: "a", language: "é" })),
    'INVALID_ARGUMENT the language cannot be "é"',
  );
  assertEqual(
    failure(() => decodeText(encodeUri("a"))),
    "INVALID_ARGUMENT the record must have the type T",
  );
});

test("chooses the longest URI prefix, for every code", () => {
  for (let code = 0; code <= 0x23; code++) {
    const payload = `${hex(Uint8Array.of(code))}78`;
    assertEqual(hex(encodeUri(uri(payload)).payload), payload);
  }
  assertElements(
    [uri("0778"), uri("1e78"), uri("2378")],
    ["ftp://anonymous:anonymous@x", "urn:epc:id:x", "urn:nfc:x"],
  );
});

test("reads a reserved code as no prefix, and refuses control characters", () => {
  assertEqual(uri("2478"), "x");
  assertEqual(
    failure(() => uri("04780a")),
    "MALFORMED_PAYLOAD the URI has a control character (offset 2)",
  );
  assertEqual(
    failure(() => encodeUri("a\n")),
    "INVALID_ARGUMENT the URI has a control character",
  );
});

test("the builder keeps a whole message in the buffer, and counts what did not fit", () => {
  const buffer = new Uint8Array(13);
  const builder = new MessageBuilder(buffer);
  const fitted = ["tel:1", "tel:2", "tel:3"].map((uri) => builder.append(encodeUri(uri)));
  assertElements(fitted, [true, true, false]);
  assertEqual(hex(buffer), "91010255053151010255053200");
  assertEqual(builder.size, 18);
  assertEqual(
    failure(() => builder.finish()),
    "NO_SPACE the message needs 18 bytes, but the buffer holds 13",
  );
  builder.reset();
  builder.append(encodeUri("tel:4"));
  assertEqual(hex(builder.finish()), "d10102550534");
});

test("the parser offers each record along the chain, and goes on after a bad payload", () => {
  const events: string[] = [];
  const parser = new MessageParser({
    onStart: () => events.push("start"),
    onRecord: (_record, index) => events.push(`other ${index}`),
    onError: (error) => events.push(error.message),
    onEnd: () => events.push("end"),
  })
    .on({ tnf: Tnf.wellKnown }, () => false)
    .on(recordTypes.text, (record) => events.push(decodeText(record).text))
    .on({ tnf: Tnf.external, name: "a:b" }, (record) => events.push(hex(record.payload)));
  assertEqual(parser.parse(bytes("9101045402656eff 1101045402656e41 140301413a4207 100000 10")), false);
  assertElements(events, [
    "start",
    "record 0: the text is not UTF-8 (offset 7)",
    "A",
    "07",
    "other 3",
    "record 4: the header needs 3 bytes, but 1 remain (offset 26)",
    "end",
  ]);
});

test("the parser throws when nothing handles errors", () => {
  assertEqual(new MessageParser().parse(bytes("d00000")), true);
  assertEqual(
    failure(() => new MessageParser().parse(bytes("d0"))),
    "MALFORMED_MESSAGE record 0: the header needs 3 bytes, but 1 remain (offset 0)",
  );
});
