import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installMbedTls } from "../setup/mbedtls.js";

function setUp(version) {
  const folder = mkdtempSync(join(tmpdir(), "solder-mbedtls-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = {
    "include/mbedtls/build_info.h": `#define MBEDTLS_VERSION_STRING "${version}"`,
    "library/psa_crypto_driver_wrappers.h": "",
    "library/.gitignore": "psa_crypto_driver_wrappers.h",
    "3rdparty/p256-m/p256-m/p256-m.c": "",
    LICENSE: "",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, "source", name)), { recursive: true });
    writeFileSync(join(folder, "source", name), text);
  }
  const said = [];
  const host = { say: (text) => said.push(text), ask: () => undefined, run: () => false };
  return { host, said, source: join(folder, "source"), target: join(folder, "tls", "mbedtls") };
}

test("takes a release from the folder that is named, with its licence, and then needs no download", () => {
  const { host, source, target } = setUp("3.6.7");
  expect([installMbedTls(host, source, target), installMbedTls(host, "", target)]).toEqual([true, true]);
  expect(["LICENSE", "library/.gitignore"].map((name) => existsSync(join(target, name)))).toEqual([
    true,
    false,
  ]);
});

test("refuses another branch", () => {
  const { host, said, source, target } = setUp("2.28.3");
  expect([installMbedTls(host, source, target), existsSync(target)]).toEqual([false, false]);
  expect(said.at(-1)).toContain("is not a release of it");
});

test("refuses a download that lacks the pinned hash, and says what to do", () => {
  const { host, said, target } = setUp("3.6.6");
  host.ask = (command) =>
    command[0] === "curl" ? (writeFileSync(command.at(-2), "other") ?? "") : undefined;
  expect(installMbedTls(host, "", target)).toBe(false);
  expect(said.join("\n")).toMatch(/SHA-256.*SOLDER_MBEDTLS/s);
});
