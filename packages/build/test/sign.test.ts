// @needs openssl
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const SIGN = ["sign", "app.bin", "--image-version", "1.2.3+4", "--out", "out/app.signed", "--key"];
let cwd = "";
const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd, stdio: "pipe" }).toString();
const read = (name) => readFileSync(join(cwd, name));

beforeEach(() => {
  cwd = folderWith({ "app.bin": "program".repeat(100), "app.hex": ":020000040800F2\n" });
  openssl("ecparam -genkey -name prime256v1 -out key.pem");
  openssl("pkey -in key.pem -pubout -out public.pem");
});

test("it signs as OpenSSL verifies, and shows and verifies its own", async () => {
  const signed = await solder([...SIGN, "key.pem", "--security-counter", "7", "--board", "lamp\x1b[2J"], {
    cwd,
  });
  expect(signed.stdout).toMatch(/Version +1\.2\.3\+4\nSecurity counter +7\nBoard +"lamp\\u001b\[2J"/);
  const image = read("out/app.signed");
  const signedBytes = 512 + 700 + image.readUInt16LE(10);
  writeFileSync(join(cwd, "part"), image.subarray(0, signedBytes));
  writeFileSync(join(cwd, "signature"), image.subarray(signedBytes + 4 + 36 + 36 + 4));
  expect(openssl("dgst -sha256 -verify public.pem -signature signature part")).toContain("Verified OK");
  const verify = () => solder(["sign", "out/app.signed", "--verify", "--key", "public.pem"], { cwd });
  expect((await verify()).stdout).toBe(`${signed.stdout}The signature is good.\n`);
  writeFileSync(join(cwd, "out/app.signed"), image.fill(0, 600, 601));
  expect(await verify()).toMatchObject({
    status: 1,
    stderr: "error: the image was altered after it was signed.\n",
  });
});

test("it takes a key in DER, encrypted, or as Windows saves it", async () => {
  openssl("ec -in key.pem -outform DER -out key.der");
  openssl("pkey -in key.pem -aes128 -passout pass:sesame -out locked.pem");
  writeFileSync(join(cwd, "windows.pem"), `\ufeff${read("key.pem")}`.replaceAll("\n", "\r\n"), "utf16le");
  const env = { ...process.env, SOLDER_KEY_PASSPHRASE: "sesame" };
  const hashes = new Set();
  for (const file of ["key.der", "locked.pem", "windows.pem"])
    hashes.add(/Key's SHA-256 +(\w{64})/.exec((await solder([...SIGN, file], { cwd, env })).stdout)[1]);
  expect(hashes.size).toBe(1);
  expect((await solder([...SIGN, "locked.pem"], { cwd })).stderr).toContain("Set SOLDER_KEY_PASSPHRASE");
});

test("a key that is given in place of its path is refused, and not shown", async () => {
  const key = `${read("key.pem")}`;
  const { status, stderr } = await solder([...SIGN, key], { cwd });
  expect([status, stderr]).toEqual([1, "error: --key takes the path of a key's file, and not the key.\n"]);
});

test("it says that a device refuses an image that names no board", async () => {
  expect((await solder([...SIGN, "key.pem"], { cwd })).stdout).toMatch(/Board +None, so .* refuses it/);
});

test.each([
  [[...SIGN, "public.pem"], "signing needs the private key"],
  [[...SIGN, "key.pem", "--image-version", "256"], "the major version must be"],
  [[...SIGN, "key.pem", "--out", "key.pem"], "that would overwrite key.pem"],
  [[...SIGN.with(1, "app.hex"), "key.pem"], "app.hex is not a raw image"],
])("it refuses %j", async (args, cause) => {
  const key = read("key.pem");
  expect(await solder(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  expect([existsSync(join(cwd, "out")), read("key.pem")]).toEqual([false, key]);
});
