import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";
import { messageOf } from "./error.js";
import { decodeText } from "./user-files.js";

/** The most that the compiler keeps in flash as one table. */
const MOST_BYTES = 8192;
const DER_SEQUENCE = 0x30;
const LONG_LENGTH = 0x80;
const BEGINNING = "-----BEGIN CERTIFICATE-----";
const END = "-----END CERTIFICATE-----";

function toDer(certificate: string | Uint8Array, what: string): Uint8Array {
  let der: Uint8Array;
  try {
    der = new X509Certificate(certificate).raw;
  } catch {
    throw new Error(`${what} is damaged, or is not an X.509 certificate`);
  }
  if (der.length > MOST_BYTES)
    throw new Error(`${what} has ${der.length} bytes, but the most is ${MOST_BYTES}`);
  return der;
}

/** Each certificate of a file in PEM or DER, as DER. */
export function readCertificates(bytes: Uint8Array): Uint8Array[] {
  if (bytes[0] === DER_SEQUENCE && bytes[1] > LONG_LENGTH) return [toDer(bytes, "it")];
  const text = decodeText(bytes);
  if (/-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text))
    throw new Error(
      "it holds a private key, which anyone with the image could read. Keep keys in a SecureStore",
    );
  const [, ...blocks] = text.split(BEGINNING);
  if (blocks.length > 0 && /^\s*-/m.test(text.split(END).at(-1) ?? "")) throw new Error("it is cut short");
  if (blocks.length === 0) throw new Error(`it has no line "${BEGINNING}"`);
  return blocks.map((block, index) =>
    toDer(BEGINNING + block.replace(/\s*[\r\n]\s*/g, "\n"), `certificate ${index + 1}`),
  );
}

/** `import roots from "./roots.pem"` gives the file's certificates, in DER. */
export const certificateFiles: Plugin = {
  name: "solder-certificates",
  setup(bundler) {
    bundler.onLoad({ filter: /\.(pem|crt|cer|PEM|CRT|CER)$/ }, async ({ path }) => {
      try {
        const certificates = readCertificates(await readFile(path));
        const tables = certificates.map(
          (der, index) => `const der${index} = new Uint8Array([${der.join()}]);`,
        );
        const list = `export default [${certificates.map((_, index) => `der${index}`)}];`;
        return { contents: [...tables, list].join("\n") };
      } catch (error) {
        return { errors: [{ text: `cannot import ${path}: ${messageOf(error)}.` }] };
      }
    });
  },
};
