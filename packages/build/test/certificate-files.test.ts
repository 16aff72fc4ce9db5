// @needs openssl
import { X509Certificate } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { certify } from "../../tls/test/authority.js";
import { readCertificates } from "../src/certificate-files.js";
import { folderWith, solder } from "./harness.js";

function twoRoots() {
  const folder = folderWith();
  const made = [certify(folder, "one"), certify(folder, "two", { key: "rsa" })];
  const text = made.map(({ cert }) => cert).join("");
  return { text, key: made[0].key, ders: made.map(({ cert }) => new X509Certificate(cert).raw) };
}

test.each([
  ["as OpenSSL saves it", (text) => Buffer.from(text)],
  ["with a BOM, a comment and CRLF", (text) => Buffer.from(`\ufeff# Ours\n${text}`.replaceAll("\n", "\r\n"))],
  ["in UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["indented, with blank lines", (text) => Buffer.from(text.replaceAll("\n", " \n\n  "))],
])("reads PEM %s", (_, save) => {
  const { text, ders } = twoRoots();
  expect(readCertificates(save(text))).toEqual(ders);
});

test("reads DER, and never gives a part of a file that was cut short", () => {
  const { text, ders } = twoRoots();
  expect(readCertificates(ders[1])).toEqual([ders[1]]);
  const start = text.lastIndexOf("-----BEGIN") + 1;
  const cuts = fc.integer({ min: start, max: text.length - 3 });
  const property = fc.property(cuts, (end) => {
    expect(() => readCertificates(Buffer.from(text.slice(0, end)))).toThrow(
      /certificate 2 is damaged|cut short/,
    );
  });
  fc.assert(property, { seed: 1, examples: [[start + 10]] });
});

test("firmware gets each certificate's bytes, and a file with a private key is refused at its import", async () => {
  const { text, ders, key } = twoRoots();
  const cwd = folderWith({
    "roots.pem": text,
    "both.pem": text + key,
    "main.js":
      'import roots from "./roots.pem"; for (const root of roots) console.log(root.length, root[root.length - 1]);',
    "leak.js": 'import both from "./both.pem"; console.log(both.length);',
  });
  const { stdout } = await solder(["run", "main.js", "--target", "microbit"], { cwd });
  expect(stdout).toBe(ders.map((der) => `${der.length} ${der.at(-1)}\n`).join(""));
  const { status, stderr } = await solder(["build", "leak.js", "--target", "microbit"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/leak\.js:1:.*holds a private key/)]);
});
