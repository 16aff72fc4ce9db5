import { assertEqual, test } from "@solder-os/testing";
import {
  decodeMessage,
  decodeText,
  encode,
  encodeMessage,
  fromWebNfc,
  toWebNfc,
  type WebNfcRecord,
} from "../../src/index.js";
import { bytes, failure, hex } from "./bytes.js";

test("converts every record type both ways", () => {
  const message = encode([
    { kind: "empty" },
    { kind: "text", text: "é", language: "fr", id: "t" },
    { kind: "text", text: "é", encoding: "utf-16" },
    { kind: "uri", uri: "https://a.example/" },
    { kind: "absoluteUri", uri: "https://b.example/" },
    { kind: "smartPoster", uri: "tel:1", action: "save" },
    { kind: "mime", mediaType: "a/b", data: bytes("01") },
    { kind: "androidApp", packageName: "a.b" },
    { kind: "unknown", tnf: 5, type: "", data: bytes("02") },
  ]);
  const init = toWebNfc(decodeMessage(message));
  assertEqual(
    init.records.map(({ recordType }) => recordType).join(" "),
    "empty text text url absolute-url smart-poster mime android.com:pkg unknown",
  );
  assertEqual(hex(encodeMessage(fromWebNfc(init))), hex(message));
});

test("takes the views and nulls of a reading event", () => {
  const data = new DataView(bytes("ff e900 ff").buffer, 1, 2);
  const [record] = fromWebNfc({
    records: [{ recordType: "text", id: null, mediaType: null, lang: "fr", encoding: "utf-16le", data }],
  });
  assertEqual(decodeText(record).text, "é");
});

test("takes a bare string or bytes", () => {
  assertEqual(decodeText(fromWebNfc("hi")[0]).text, "hi");
  assertEqual(toWebNfc(fromWebNfc(bytes("01"))).records[0].mediaType, "application/octet-stream");
});

test("refuses what Web NFC cannot write", () => {
  assertEqual(
    failure(() => toWebNfc(decodeMessage(bytes("d10201487313")))),
    'INVALID_ARGUMENT record 0: Web NFC has no form for a record of TNF 1 and type "Hs"',
  );
});

test("limits nesting", () => {
  const records: WebNfcRecord[] = [];
  records.push({ recordType: "a.b:c", data: { records } });
  assertEqual(
    failure(() => fromWebNfc({ records })),
    "INVALID_ARGUMENT record 0: messages are nested more than 32 deep",
  );
});
