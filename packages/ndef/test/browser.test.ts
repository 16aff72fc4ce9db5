// @needs chromium
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { chromiumCommand } from "../../../scripts/suite/chromium.js";

const entry = new URL("../dist/index.js", import.meta.url);

const page = `<!doctype html><meta charset="utf-8"><body><script type="module">
import * as ndef from "${entry}";
const message = ndef.encode([
  { kind: "smartPoster", uri: "https://example.com/", titles: [{ text: "Café ☕" }], action: "save" },
  { kind: "text", text: "é😀", encoding: "utf-16" },
  { kind: "wifi", credentials: [{ ssid: "Home", key: "12345678" }] },
]);
const memory = new Uint8Array(512);
ndef.formatType2Tag(memory, { dataSize: 496 });
ndef.writeType2Tag(memory, message);
// The browser's own NDEFMessage checks what we give it, and gives the shapes of a reading event.
const native = new NDEFMessage(ndef.toWebNfc(ndef.decodeMessage(ndef.readType2Tag(memory).message)));
document.body.textContent = JSON.stringify(ndef.fromWebNfc(native).map(ndef.decodeRecord));
</script>`;

it("runs the built package in Chromium, against its Web NFC classes", () => {
  const folder = mkdtempSync(join(tmpdir(), "ndef-browser-"));
  onTestFinished(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  const file = join(folder, "index.html");
  writeFileSync(file, page);
  const [chromium, ...common] = chromiumCommand(join(folder, "profile"), "MAP * ~NOTFOUND");
  const flags = [
    ...common,
    "--allow-file-access-from-files",
    "--enable-blink-features=WebNFC",
    "--enable-logging=stderr",
    "--dump-dom",
  ];
  const { stdout, stderr, error } = spawnSync(chromium, [...flags, pathToFileURL(file).href], {
    encoding: "utf8",
    timeout: 200_000,
  });
  expect(error).toBeUndefined();
  const body = /<body>(\[.*\])/s.exec(stdout);
  expect(body, stderr.match(/CONSOLE.*/)?.[0] ?? stderr).not.toBeNull();
  expect(JSON.parse(body[1])).toMatchObject([
    { kind: "smartPoster", uri: "https://example.com/", titles: [{ text: "Café ☕" }], action: "save" },
    { kind: "text", text: "é😀", encoding: "utf-16" },
    { kind: "wifi", credentials: [{ ssid: "Home", key: "12345678" }] },
  ]);
});

it("costs at most 2.6 kB gzipped for text and URIs, both ways", () => {
  const contents =
    'export { decodeMessage, decodeText, decodeUri, encodeMessage, encodeText, encodeUri } from "./index.js"';
  const resolveDir = fileURLToPath(new URL(".", entry));
  const bundle = buildSync({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  expect(gzipSync(bundle.outputFiles[0].contents, { level: 9 }).length).toBeLessThanOrEqual(2600);
});
