import { describe, expect, it } from "vitest";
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

describe("Web NFC shapes", () => {
  it("converts every record type both ways", () => {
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
    expect(init.records.map(({ recordType }) => recordType).join(" ")).toBe(
      "empty text text url absolute-url smart-poster mime android.com:pkg unknown",
    );
    expect(hex(encodeMessage(fromWebNfc(init)))).toBe(hex(message));
  });

  it("takes the views and nulls of a reading event", () => {
    const data = new DataView(bytes("ff e900 ff").buffer, 1, 2);
    const [record] = fromWebNfc({
      records: [{ recordType: "text", id: null, mediaType: null, lang: "fr", encoding: "utf-16le", data }],
    });
    expect(decodeText(record).text).toBe("é");
  });

  it("takes a bare string or bytes", () => {
    expect(decodeText(fromWebNfc("hi")[0]).text).toBe("hi");
    expect(toWebNfc(fromWebNfc(bytes("01"))).records[0].mediaType).toBe("application/octet-stream");
  });

  it("refuses what Web NFC cannot write", () => {
    expect(failure(() => toWebNfc(decodeMessage(bytes("d10201487313"))))).toBe(
      'INVALID_ARGUMENT record 0: Web NFC has no form for a record of TNF 1 and type "Hs"',
    );
  });

  it("limits nesting", () => {
    const records: WebNfcRecord[] = [];
    records.push({ recordType: "a.b:c", data: { records } });
    expect(failure(() => fromWebNfc({ records }))).toBe(
      "INVALID_ARGUMENT record 0: messages are nested more than 32 deep",
    );
  });
});
