import { assertElements, assertEqual, test } from "@solder-os/testing";
import {
  decode,
  decodeBluetoothLe,
  decodeRecord,
  decodeWifi,
  encode,
  encodeRecord,
  type TypedRecord,
} from "../../src/index.js";
import { bytes, failure, hex } from "./bytes.js";

function expectPayload(typed: TypedRecord, payload: string): void {
  assertEqual(hex(encodeRecord(typed).payload), hex(bytes(payload)));
  const [decoded] = decode(encode([typed]));
  assertEqual(decoded.kind, typed.kind);
  assertEqual(hex(encode([decoded])), hex(encode([typed])));
}

const mime = (mediaType: string, payload: string) =>
  encodeRecord({ kind: "mime", mediaType, data: bytes(payload) });
const wellKnown = (type: string, payload: string) =>
  encode([{ kind: "unknown", tnf: 1, type, data: bytes(payload) }]);

test("writes a Smart Poster", () => {
  expectPayload(
    {
      kind: "smartPoster",
      uri: "tel:1",
      titles: [{ text: "A" }],
      action: "edit",
      size: 0x80000001,
      mediaType: "a/b",
    },
    "910102550531 1101045402656e41 11030161637402 1101047380000001 51010374612f62",
  );
});

test("writes Wi-Fi credentials, as WPA2 when there is a key", () => {
  expectPayload(
    { kind: "wifi", credentials: [{ ssid: "N", key: "K" }] },
    "100e0025 1026000101 104500014e 100300020020 100f00020008 102700014b 10200006ffffffffffff 1049000600372a000120",
  );
});

test("keeps an SSID that is not UTF-8, and flags that have no name", () => {
  const wifi = decodeWifi(mime("Application/VND.wfa.wsc", "100e000c 10450002c4e3 100300020060"));
  const [again] = decodeWifi(encodeRecord({ kind: "wifi", credentials: wifi.credentials })).credentials;
  assertEqual(again.ssid, undefined);
  assertElements(again.authentication, ["wpa2-personal", 64]);
  assertElements(
    again.otherAttributes?.map(({ value }) => hex(value)),
    ["c4e3"],
  );
});

test("writes Bluetooth values little-endian", () => {
  expectPayload(
    { kind: "bluetooth", address: "01:02:03:04:05:0a", name: "H", deviceClass: 0x200404 },
    "1000 0a0504030201 020948 040d040420",
  );
  expectPayload(
    {
      kind: "bluetoothLe",
      address: "C1-02-03-04-05-06",
      addressType: "random",
      role: "central",
      appearance: 0x3c1,
    },
    "081b0605040302c101 021c01 0319c103",
  );
  assertEqual(decodeBluetoothLe(mime("application/vnd.bluetooth.le.oob", "00 020841")).isNameShortened, true);
});

test("writes handover records", () => {
  expectPayload(
    {
      kind: "handoverRequest",
      collisionNumber: 0x0102,
      carriers: [{ powerState: "activating", reference: "0", auxiliaryReferences: ["x"] }],
    },
    "13 91020263720102 5102066163020130010178",
  );
  expectPayload({ kind: "handoverSelect", version: "1.2", carriers: [] }, "12");
  expectPayload(
    { kind: "handoverSelect", carriers: [], error: { reason: 2, data: 256 } },
    "13 d103056572720200000100",
  );
  expectPayload(
    { kind: "handoverCarrier", carrierTnf: 2, carrierType: "a/b", data: bytes("09") },
    "0203612f6209",
  );
});

test("writes device information", () => {
  expectPayload(
    {
      kind: "deviceInfo",
      vendor: "V",
      model: "M",
      uuid: "00112233-4455-6677-8899-aabbccddeeff",
      firmwareVersion: "1",
    },
    "000156 01014d 031000112233445566778899aabbccddeeff 040131",
  );
});

test("writes the plain kinds, and keeps an unknown record as it is", () => {
  expectPayload({ kind: "androidApp", packageName: "a.b" }, "612e62");
  expectPayload({ kind: "external", type: "a.b:c", data: bytes("01") }, "01");
  expectPayload({ kind: "absoluteUri", uri: "http://a/" }, "");
  assertEqual(hex(encode(decode(bytes("d9020101 ff00 80 07")))), "d9020101ff008007");
});

test("points into a nested message", () => {
  assertEqual(
    failure(() => decode(wellKnown("Sp", "9101015500 5101045402656eff"))),
    "MALFORMED_PAYLOAD record 0: nested record 1: the text is not UTF-8 (offset 17)",
  );
});

test("refuses payloads that break their specification", () => {
  const cases = [
    ["Sp", ""],
    ["Sp", "9101015500 51030161637403"],
    ["Hr", "12"],
    ["Hs", ""],
    ["Hs", "13 d102026163 0105"],
    ["Hc", "0209"],
    ["Di", "000156"],
  ];
  for (const [type, payload] of cases) {
    assertEqual(failure(() => decode(wellKnown(type, payload))).split(" ")[0], "MALFORMED_PAYLOAD");
  }
  assertEqual(
    failure(() => decodeRecord(mime("application/vnd.wfa.wsc", "100e0005 1003000120"))),
    "MALFORMED_PAYLOAD the authentication has 1 bytes, not 2 (offset 8)",
  );
});

test("names the record and the value that cannot be written", () => {
  assertEqual(
    failure(() => encode([{ kind: "empty" }, { kind: "bluetooth", address: "01:02" }])),
    'INVALID_ARGUMENT record 1: the address must be 6 bytes in hex, not "01:02"',
  );
  assertEqual(
    failure(() => encode([{ kind: "wifi", credentials: [{ ssid: "é".repeat(17) }] }])),
    "INVALID_ARGUMENT record 0: the SSID takes 34 bytes, but 32 fit",
  );
});
