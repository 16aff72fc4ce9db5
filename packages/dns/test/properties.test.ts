import { isIP, SocketAddress } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  DnsError,
  decodeMessage,
  decodeOption,
  encodeMessage,
  formatData,
  formatIp,
  joinName,
  parseIp,
  parseServer,
  splitName,
} from "../src/index.js";
import { parseHosts } from "../src/node/hosts.js";
import { Hosts } from "../src/resolver/addresses.js";
import { ipv4, ipv6, message } from "./arbitraries.js";

const holds = (property, numRuns = 500) => fc.assert(property, { seed: 53, numRuns });
const textOf = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 18, size: "max" }).map((all) => all.join(""));

/** Gives undefined for a DnsError. */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DnsError)) throw error;
    return undefined;
  }
}

test("any message survives a round trip", () => {
  holds(fc.property(message, (each) => void expect(decodeMessage(encodeMessage(each))).toStrictEqual(each)));
});

test("damaged bytes throw DnsError with an offset, or decode to what can be printed and encoded again", () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 12, 0xc0), fc.nat(255))), {
    maxLength: 3,
  });
  const outcomes = { decoded: 0, refused: 0 };
  function check(each, changes, cut) {
    const whole = encodeMessage(each);
    for (const [place, byte] of changes) whole[place % whole.length] = byte;
    const bytes = whole.subarray(0, Math.max(0, whole.length - cut));
    let decoded = {};
    try {
      decoded = decodeMessage(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(DnsError);
      expect(error.offset).toBeLessThanOrEqual(bytes.length);
      outcomes.refused++;
      return;
    }
    outcomes.decoded++;
    for (const record of [...decoded.answers, ...decoded.authorities, ...decoded.additionals]) {
      expect(record.name + formatData(record)).toMatch(/^[ -~]*$/);
    }
    expect(decodeMessage(encodeMessage(decoded))).toStrictEqual(decoded);
  }
  holds(fc.property(message, damage, fc.constantFrom(0, 0, 0, 1, 30), check), 1500);
  expect(Math.min(outcomes.decoded, outcomes.refused)).toBeGreaterThan(300);
});

test("arbitrary bytes decode, or throw DnsError", () => {
  const body = fc.array(fc.oneof(fc.nat(3), fc.constantFrom(0xc0, 12, 13), fc.nat(255)), {
    maxLength: 60,
    size: "max",
  });
  holds(
    fc.property(fc.nat(3), body, fc.constantFrom(3, 8, 10, 12, 15), (count, rest, code) => {
      attempt(() => decodeMessage(Uint8Array.of(0, 0, 0, 0, 0, count, 0, count, 0, 0, 0, 0, ...rest)));
      attempt(() => decodeOption({ code, data: Uint8Array.from(rest) }));
    }),
    5000,
  );
});

test("labels of any bytes survive, and any text is a name or a DnsError", () => {
  const labels = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }), { maxLength: 6 });
  holds(fc.property(labels, (each) => void expect(splitName(joinName(each))).toEqual(each)));
  holds(
    fc.property(textOf("a", "a", ".", "\\", "0", "25", "6"), (text) => {
      const split = attempt(() => splitName(text));
      const encoded = attempt(() =>
        encodeMessage({ questions: [1, 2].map((type) => ({ name: text, type })) }),
      );
      const names = encoded && decodeMessage(encoded).questions.map(({ name }) => name);
      expect(names).toEqual(split && [joinName(split), joinName(split)]);
    }),
    3000,
  );
});

test("takes the same text for an IP address as Node does, and spells it the same", () => {
  const edited = fc
    .tuple(
      fc.oneof(ipv4, ipv6),
      fc.nat(40),
      fc.nat(2),
      fc.constantFrom("", ":", "::", ".", "0", "F", "g", ":1", " "),
    )
    .map(([text, at, count, insert]) => text.slice(0, at) + insert + text.slice(at + count));
  holds(
    fc.property(edited, (address) => {
      const bytes = parseIp(address);
      expect({ 4: 4, 16: 6 }[bytes?.length] ?? 0).toBe(isIP(address));
      if (bytes)
        expect(formatIp(bytes)).toBe(new SocketAddress({ address, family: `ipv${isIP(address)}` }).address);
    }),
    5000,
  );
});

test("a server's text gives an address and a port, or nothing", () => {
  holds(
    fc.property(
      textOf("[", "]", "::1", "1.2.3.4", ":", "53", "%a", "0").map((text) => text.slice(0, 12)),
      (text) => {
        const { address = "::", family = 6, port = 1 } = parseServer(text) ?? {};
        expect([isIP(address.split("%")[0]), port > 0 && port < 65_536]).toEqual([family, true]);
      },
    ),
    3000,
  );
});

test("whatever a hosts file holds, a resolver takes what is read from it", () => {
  holds(
    fc.property(textOf("::1", "1.2.3.4", " ", " ", "\n", "#", "a", ".", "\\", "é"), (text) => {
      expect(() => new Hosts(parseHosts(Buffer.from(text)))).not.toThrow();
    }),
    3000,
  );
});
