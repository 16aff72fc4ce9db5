import { describe, expect, it } from "vitest";
import {
  formatType2Tag,
  formatType5Tag,
  readType2Tag,
  readType5Tag,
  type2MemorySize,
  writeType2Tag,
  writeType5Tag,
} from "../../src/index.js";
import { bytes, failure, hex } from "./bytes.js";

function type2(fromPage3: string, size = 64): Uint8Array {
  const memory = new Uint8Array(size);
  memory.set(bytes(fromPage3), 12);
  return memory;
}

describe("Type 2 memory", () => {
  it("formats a tag, and sets a message's length last", () => {
    const memory = new Uint8Array(64);
    formatType2Tag(memory, { dataSize: 48 });
    expect(hex(memory.subarray(12, 20))).toBe("e11006000300fe00");
    expect(type2MemorySize(memory.subarray(0, 16))).toBe(64);
    const writes = writeType2Tag(memory, bytes("d10102550531"));
    expect(writes.map(({ block, data }) => `${block}:${hex(data)}`)).toEqual([
      "4:0300d101",
      "5:02550531",
      "6:fe000000",
      "4:0306d101",
    ]);
  });

  it("flows around lock and reserved bytes", () => {
    // Two reserved bytes at 30, and nine lock bits at 33.
    const memory = type2("e1100600 02031e0204 0103210904 0300 0000 aaaa 00 bbbb");
    writeType2Tag(memory, bytes("0102030405"));
    expect(hex(memory.subarray(26, 38))).toBe("03050102aaaa03bbbb0405fe");
    const { message, capacity } = readType2Tag(memory);
    expect([hex(message), capacity]).toEqual(["0102030405", 32]);
  });

  it("fills the data area without a terminator, and refuses more", () => {
    const memory = type2("e1100100 0300fe", 28);
    expect(failure(() => writeType2Tag(memory, new Uint8Array(7)))).toBe(
      "NO_SPACE the message has 7 bytes, but the tag takes 6",
    );
    writeType2Tag(memory, bytes("010203040506"));
    expect(hex(memory.subarray(16))).toBe("030601020304050600000000");
  });

  it("reads a tag with no NDEF TLV as empty", () => {
    expect(readType2Tag(type2("e1100600 fe0301aa")).message.length).toBe(0);
    expect(readType2Tag(type2("e1100600")).capacity).toBe(46);
  });

  it("says why a tag cannot be used", () => {
    expect(failure(() => readType2Tag(type2("")))).toBe(
      "NOT_FORMATTED the tag has no capability container (offset 12)",
    );
    expect(failure(() => readType2Tag(type2("e1200600")))).toBe(
      "NOT_FORMATTED the tag has version 2, not 1 (offset 13)",
    );
    expect(failure(() => readType2Tag(type2("e1100600 03ff0100")))).toBe(
      "MALFORMED_TAG a TLV declares 256 bytes, but 44 remain (offset 17)",
    );
    expect(failure(() => writeType2Tag(type2("e110060f 0300"), bytes("d00000")))).toBe(
      "ACCESS_DENIED the tag is read-only",
    );
  });
});

describe("Type 5 memory", () => {
  it("uses a 4-byte container for a small tag", () => {
    const memory = new Uint8Array(512);
    formatType5Tag(memory);
    writeType5Tag(memory, new Uint8Array(255).fill(7));
    expect(hex(memory.subarray(0, 9))).toBe("e1403f0003ff00ff07");
    expect(readType5Tag(memory).message.length).toBe(255);
  });

  it("uses an 8-byte container for a large tag", () => {
    const memory = new Uint8Array(2560);
    formatType5Tag(memory);
    expect(hex(memory.subarray(0, 11))).toBe("e24000000000013f0300fe");
    expect(readType5Tag(memory).capacity).toBe(2548);
  });

  it("stays inside a tag whose declared size counts the container", () => {
    const { capacity, isWritable, message } = readType5Tag(bytes("e1430201 0303d00000fe 000000000000"));
    expect([capacity, isWritable, hex(message)]).toEqual([10, false, "d00000"]);
  });
});
