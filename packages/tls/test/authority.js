// Keys and certificates from OpenSSL, in a folder.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const KEYS = {
  p256: ["ec", "-pkeyopt", "ec_paramgen_curve:P-256"],
  p384: ["ec", "-pkeyopt", "ec_paramgen_curve:P-384"],
  rsa: ["rsa:2048"],
  rsa1024: ["rsa:1024"],
  rsa4096: ["rsa:4096"],
};

/** Writes NAME.key and NAME.pem. Without a `signer` it signs itself, and without `names` it is an authority's. */
export function certify(
  folder,
  name,
  { signer, names, key = "p256", days = 2, hash = "sha256", more = [] } = {},
) {
  const openssl = (...args) => execFileSync("openssl", args, { cwd: folder, stdio: "pipe" });
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const kind = names === undefined ? ["basicConstraints=critical,CA:TRUE"] : [`subjectAltName=${names}`];
  writeFileSync(join(folder, `${name}.ext`), [...kind, ...more].join("\n"));
  openssl(
    "req",
    "-newkey",
    ...KEYS[key],
    "-nodes",
    "-keyout",
    `${name}.key`,
    "-subj",
    `/CN=${name}`,
    "-out",
    `${name}.csr`,
  );
  const signing = signer ? ["-CA", `${signer}.pem`, "-CAkey", `${signer}.key`] : ["-key", `${name}.key`];
  const files = ["-in", `${name}.csr`, "-extfile", `${name}.ext`, "-out", `${name}.pem`];
  openssl("x509", "-req", ...files, ...signing, "-days", `${days}`, `-${hash}`);
  return { cert: read(`${name}.pem`), key: read(`${name}.key`) };
}
