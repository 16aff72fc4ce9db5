import fc from "fast-check";
import { expect, test } from "vitest";
import { NetError, SocketAddress } from "../src/index.js";

test.each([
  ["192.0.2.1", "192.0.2.1:80", 4],
  ["2001:DB8:0:0::1", "[2001:db8::1]:80", 6],
  ["fe80::1%eth0", "[fe80::1%eth0]:80", 6],
  [Uint8Array.of(10, 0, 0, 1), "10.0.0.1:80", 4],
])("%s has one spelling", (address, text, family) => {
  const made = new SocketAddress(address, 80);
  expect([`${made}`, made.family, SocketAddress.parse(text).equals(made)]).toEqual([text, family, true]);
});

test.each([
  "host.test:80",
  "1.2.3.4",
  "1.2.3.4:65536",
  "1.2.3.4:8x",
  "::1:80",
  "[1.2.3.4]:80",
  "1.2.3.4%a:80",
  '[::1%"]:80',
])("%s is refused", (text) =>
  expect(() => SocketAddress.parse(text)).toThrow(expect.objectContaining({ code: "PARAMETER" })),
);

test("any text is refused, or is an address that reads back", () => {
  const parts = fc.constantFrom("[", "]", "::1", "1.2.3.4", ":80", ":", "%a", "0", "[::1]");
  let accepted = 0;
  function check(all) {
    try {
      const address = SocketAddress.parse(all.join(""));
      expect(SocketAddress.parse(`${address}`)).toEqual(address);
      accepted++;
    } catch (error) {
      expect(error).toBeInstanceOf(NetError);
    }
  }
  fc.assert(fc.property(fc.array(parts, { maxLength: 5 }), check), { seed: 7, numRuns: 5000 });
  expect(accepted).toBeGreaterThan(10);
});
