// @needs build
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const documented = Array.from(read("docs/errors.md").matchAll(/^\| `"([\w-]+)"`/gm), ([, kind]) => kind);

const PACKAGES = {
  blockdevice: ["BlockDeviceError", "CORRUPT", "corrupt"],
  build: ["BuildError", "DOES_NOT_FIT", "no-space"],
  dns: ["DnsError", "TIMED_OUT", "timeout"],
  drivers: ["DriverError", "TIMEOUT", "timeout"],
  events: ["EventsError", "TIMEOUT", "timeout"],
  filesystem: ["FileSystemError", "ENOSPC", "no-space"],
  hal: ["HalError", "INVALID_PIN", "invalid-argument"],
  http: ["HttpError", "TOO_LARGE", "no-space"],
  "kvstore-port": ["KVStoreError", "MEDIA_FULL", "no-space"],
  mqtt: ["MqttError", "REFUSED", "denied"],
  ndef: ["NdefError", "MALFORMED_TAG", "corrupt"],
  netsocket: ["NetError", "WOULD_BLOCK", "timeout"],
  netstack: ["StackError", "PARAMETER", "invalid-argument"],
  nfc: ["NfcError", "TIMED_OUT", "timeout"],
  timer: ["TimerError", "CLOSED", "closed"],
  update: ["UpdateError", "ALTERED", "corrupt"],
};

test("the manual lists the kinds of the type", () => {
  const [, union] = /type ErrorKind =([^;]*);/.exec(read("packages/hal/src/error.ts"));
  expect(union.match(/[\w-]+/g)).toEqual(documented);
});

test.each(Object.entries(PACKAGES))(
  "the errors of %s have kinds from that list",
  async (name, [type, code, kind]) => {
    const exports = await import(`../../packages/${name}/dist/index.js`);
    expect(new exports[type](code, "why")).toMatchObject({ code, kind });
    const [, table] = /const KINDS = \{([^}]*)\}/.exec(read(`packages/${name}/src/error.ts`));
    expect(documented).toEqual(expect.arrayContaining(table.match(/(?<=")[\w-]+(?=")/g)));
  },
);
