// Times the built package beside its peers, and weighs its text and URI functions.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import taptrack from "@taptrack/ndef";
import { buildSync } from "esbuild";
import ndef from "ndef";
import ndefLib from "ndef-lib";
import { decodeMessage, decodeText, decodeUri, encodeMessage, encodeText, encodeUri } from "../dist/index.js";

const ROUNDS = 200;
const CALLS = 2000;

const uri = "https://youtu.be/dQw4w9WgXcQ";
const text = "Rick Roll";
const message = Buffer.from(
  "9101155504796f7574752e62652f645177347739576758635151010c5402656e5269636b20526f6c6c",
  "hex",
);

const contestants = {
  "@solder-os/ndef": {
    decode(bytes) {
      const records = decodeMessage(bytes);
      return [decodeUri(records[0]), decodeText(records[1]).text];
    },
    encode: () => encodeMessage([encodeUri(uri), encodeText({ text, language: "en" })]),
  },
  ndef: {
    // It decodes the values of text and URI records as it parses.
    decode: (bytes) => ndef.decodeMessage(bytes).map((record) => record.value),
    encode: () => ndef.encodeMessage([ndef.uriRecord(uri), ndef.textRecord(text, "en")]),
  },
  "ndef-lib": {
    decode(bytes) {
      const records = ndefLib.NdefMessage.fromByteArray(bytes).getRecords();
      const uriRecord = new ndefLib.NdefUriRecord();
      const textRecord = new ndefLib.NdefTextRecord();
      uriRecord.setPayload(records[0].getPayload());
      textRecord.setPayload(records[1].getPayload());
      return [uriRecord.getUri(), textRecord.getText()];
    },
    encode() {
      const result = new ndefLib.NdefMessage();
      const uriRecord = new ndefLib.NdefUriRecord();
      uriRecord.setUri(uri);
      result.push(uriRecord);
      const textRecord = new ndefLib.NdefTextRecord();
      textRecord.setText(text);
      result.push(textRecord);
      return result.toByteArray();
    },
  },
  "@taptrack/ndef": {
    decode(bytes) {
      const records = taptrack.Message.fromBytes(bytes).getRecords();
      return [
        taptrack.Utils.resolveUriRecordToString(records[0]),
        taptrack.Utils.resolveTextRecord(records[1]).content,
      ];
    },
    encode() {
      const records = [taptrack.Utils.createUriRecord(uri), taptrack.Utils.createTextRecord(text, "en")];
      return new taptrack.Message(records).toByteArray();
    },
  },
};

/** Each library is timed on every kind of input that it reads correctly, and keeps its best time. */
function trialsOf(name, { decode, encode }) {
  assert.deepEqual(Buffer.from(encode()), message, name);
  const inputs = [message, new Uint8Array(message), [...message]].filter((input) => {
    try {
      assert.deepEqual(decode(input), [uri, text]);
      return true;
    } catch {
      return false;
    }
  });
  assert.ok(inputs.length > 0, `${name} cannot decode the message`);
  // Reading a character makes V8 finish a string that it has only linked together.
  const use = ([first, second]) => first.charCodeAt(9) + second.charCodeAt(3);
  return [
    ...inputs.map((input) => ({ name, way: "decode", run: () => use(decode(input)) })),
    { name, way: "encode", run: () => encode().length },
  ];
}

const trials = Object.entries(contestants).flatMap(([name, contestant]) => trialsOf(name, contestant));
const best = Object.fromEntries(
  Object.keys(contestants).map((name) => [name, { decode: Infinity, encode: Infinity }]),
);
for (let round = 0; round < ROUNDS; round++) {
  for (const { name, way, run } of trials) {
    let sum = 0;
    const start = performance.now();
    for (let call = 0; call < CALLS; call++) sum += run();
    best[name][way] = Math.min(best[name][way], Math.round(((performance.now() - start) * 1e6) / CALLS));
    assert.ok(sum > 0);
  }
}

console.log("Nanoseconds for each message:");
console.table(best);
const [ours, ...peers] = Object.values(best);
for (const way of ["decode", "encode"]) {
  const ratio = Math.min(...peers.map((peer) => peer[way])) / ours[way];
  console.log(`${way}: ${ratio.toFixed(1)} times as fast as the fastest peer`);
}

const contents = `export { decodeMessage, decodeText, decodeUri, encodeMessage, encodeText, encodeUri } from "../dist/index.js"`;
const resolveDir = fileURLToPath(new URL(".", import.meta.url));
const bundle = buildSync({
  stdin: { contents, resolveDir },
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
});
console.log(
  `text and URI, both ways: ${gzipSync(bundle.outputFiles[0].contents, { level: 9 }).length} bytes gzipped`,
);
