import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { IsoDepTarget } from "../src/iso-dep/target.js";
import { parseCommand } from "../src/iso7816/apdu.js";
import { hex } from "./messages.js";

/** A tag with 16-byte frames that echoes each command, already activated. */
function activated(onCommand = (apdu) => ({ status: 0x9000, data: apdu })) {
  const commands = [];
  const target = new IsoDepTarget(16, {
    onActivated() {},
    onHalt: () => commands.push("halt"),
    onCommand(apdu) {
      commands.push(Buffer.from(apdu).toString("hex"));
      return onCommand(apdu);
    },
  });
  const send = (frame) => Buffer.from(target.receive(hex(frame)) ?? []).toString("hex");
  expect(send("e000")).toBe("0570808000");
  return { send, commands, target };
}

const THIRTEEN = "0102030405060708090a0b0c0d";

// Each exchange is written out by the rules of ISO/IEC 14443-4, and uses none of the simulated phone.
describe("frame by frame", () => {
  test.for([
    ["block numbers alternate", ["02aa", "02aa9000"], ["03bb", "03bb9000"], ["02cc", "02cc9000"]],
    ["a lost answer is sent again", ["02aa", "02aa9000"], ["b2", "02aa9000"], ["03bb", "03bb9000"]],
    ["a lost command is asked for again", ["02aa", "02aa9000"], ["b3", "a2"], ["03bb", "03bb9000"]],
    ["a lost first command too", ["b2", "a3"], ["02aa", "02aa9000"]],
    ["a chained command is joined", ["12aa", "a2"], ["b2", "a2"], ["13bb", "a3"], ["02cc", "02aabbcc9000"]],
    [
      "a long reply is chained",
      [`02${THIRTEEN}`, `12${THIRTEEN}`],
      ["a2", `12${THIRTEEN}`],
      ["a3", "039000"],
      ["a3", "039000"],
    ],
    ["an empty block checks for presence", ["02", "02"], ["03aa", "03aa9000"]],
    ["PPS may keep the rate", ["d01100", "d0"], ["02aa", "02aa9000"]],
    ["PPS may not change it", ["d01105", ""], ["02aa", "02aa9000"]],
    [
      "a block with a CID, a NAD or a stray ACK is ignored",
      ["0a00aa", ""],
      ["0600aa", ""],
      ["a2", ""],
      ["02aa", "02aa9000"],
    ],
    ["DESELECT is answered", ["c2", "c2"]],
  ])("%s", ([, ...exchanges]) => {
    const { send } = activated();
    expect(exchanges.map(([frame]) => [frame, send(frame)])).toEqual(exchanges);
  });

  test("a retransmission does not run the command twice", () => {
    const { send, commands } = activated();
    for (const frame of ["02aa", "b2", "b2"]) send(frame);
    expect(commands).toEqual(["aa"]);
  });

  test("a command longer than any short APDU is refused, and the link goes on", () => {
    const { send, commands } = activated();
    for (let block = 0; block < 22; block++) send(`1${2 + (block & 1)}${THIRTEEN}`);
    expect([send("02aa"), send("03bb")]).toEqual(["026700", "03bb9000"]);
    expect(commands).toEqual(["bb"]);
  });

  test("the initiator is asked to wait until a late reply is there", async () => {
    const reply = Promise.resolve({ status: 0x6a82 });
    const { send } = activated(() => reply);
    expect([send("02aa"), send("b2"), send("f201")]).toEqual(["f201", "f201", "f201"]);
    await reply;
    expect(send("f201")).toBe("026a82");
  });

  test("a late reply does not reach the next initiator", async () => {
    const replies = [Promise.resolve({ status: 0x6a82 }), new Promise(() => {})];
    const { send, target } = activated(() => replies.shift());
    send("02aa");
    target.reset();
    expect([send("e000"), send("02bb")]).toEqual(["0570808000", "f201"]);
    await Promise.resolve();
    expect(send("f201")).toBe("f201");
  });
});

test("any frames at all get answers that fit the initiator's frame size", () => {
  const first = fc.oneof(
    fc.constantFrom(0x02, 0x03, 0x12, 0x13, 0xa2, 0xa3, 0xb2, 0xb3, 0xf2, 0xd0),
    fc.nat(255),
  );
  const frame = fc
    .tuple(first, fc.uint8Array({ maxLength: 13 }))
    .map(([byte, rest]) => Uint8Array.of(byte, ...rest));
  const property = fc.property(fc.array(frame, { maxLength: 60 }), (frames) => {
    const { target } = activated((apdu) => ({ status: 0x9000, data: apdu.subarray(0, 256) }));
    return frames.every((each) => (target.receive(each)?.length ?? 0) <= 14);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe("an APDU", () => {
  test("of each of the four cases parses to its parts", () => {
    const property = fc.property(
      fc.uint8Array({ maxLength: 255 }),
      fc.option(fc.integer({ min: 1, max: 256 }), { nil: undefined }),
      (data, le) => {
        const bytes = Uint8Array.of(
          1,
          2,
          3,
          4,
          ...(data.length > 0 ? [data.length, ...data] : []),
          ...(le ? [le] : []),
        );
        expect(parseCommand(bytes)).toEqual({ cla: 1, ins: 2, p1: 3, p2: 4, data, le });
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test.for(["00a404", "00a4040002aa", "00a4040001aabbcc", "00b00000000100"])(
    "%s has lengths that do not add up",
    (bytes) => {
      expect(parseCommand(hex(bytes))).toBeUndefined();
    },
  );
});
