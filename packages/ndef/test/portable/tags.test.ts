import { assertElements, assertEqual, test } from "@solder-os/testing";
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

test("formats a tag, and sets a message's length last", () => {
  const memory = new Uint8Array(64);
  formatType2Tag(memory, { dataSize: 48 });
  assertEqual(hex(memory.subarray(12, 20)), "e11006000300fe00");
  assertEqual(type2MemorySize(memory.subarray(0, 16)), 64);
  const writes = writeType2Tag(memory, bytes("d10102550531"));
  assertElements(
    writes.map(({ block, data }) => `${block}:${hex(data)}`),
    ["4:0300d101", "5:02550531", "6:fe000000", "4:0306d101"],
  );
});

test("flows around lock and reserved bytes", () => {
  // Two reserved bytes at 30, and nine lock bits at 33.
  const memory = type2("e1100600 02031e0204 0103210904 0300 0000 aaaa 00 bbbb");
  writeType2Tag(memory, bytes("0102030405"));
  assertEqual(hex(memory.subarray(26, 38)), "03050102aaaa03bbbb0405fe");
  const { message, capacity } = readType2Tag(memory);
  assertElements([hex(message), capacity], ["0102030405", 32]);
});

test("fills the data area without a terminator, and refuses more", () => {
  const memory = type2("e1100100 0300fe", 28);
  assertEqual(
    failure(() => writeType2Tag(memory, new Uint8Array(7))),
    "NO_SPACE the message has 7 bytes, but the tag takes 6",
  );
  writeType2Tag(memory, bytes("010203040506"));
  assertEqual(hex(memory.subarray(16)), "030601020304050600000000");
});

test("reads a tag with no NDEF TLV as empty", () => {
  assertEqual(readType2Tag(type2("e1100600 fe0301aa")).message.length, 0);
  assertEqual(readType2Tag(type2("e1100600")).capacity, 46);
});

test("says why a tag cannot be used", () => {
  assertEqual(
    failure(() => readType2Tag(type2(""))),
    "NOT_FORMATTED the tag has no capability container (offset 12)",
  );
  assertEqual(
    failure(() => readType2Tag(type2("e1200600"))),
    "NOT_FORMATTED the tag has version 2, not 1 (offset 13)",
  );
  assertEqual(
    failure(() => readType2Tag(type2("e1100600 03ff0100"))),
    "MALFORMED_TAG a TLV declares 256 bytes, but 44 remain (offset 17)",
  );
  assertEqual(
    failure(() => writeType2Tag(type2("e110060f 0300"), bytes("d00000"))),
    "ACCESS_DENIED the tag is read-only",
  );
});

test("Type 5 uses a 4-byte container for a small tag", () => {
  const memory = new Uint8Array(512);
  formatType5Tag(memory);
  writeType5Tag(memory, new Uint8Array(255).fill(7));
  assertEqual(hex(memory.subarray(0, 9)), "e1403f0003ff00ff07");
  assertEqual(readType5Tag(memory).message.length, 255);
});

test("Type 5 uses an 8-byte container for a large tag", () => {
  const memory = new Uint8Array(2560);
  formatType5Tag(memory);
  assertEqual(hex(memory.subarray(0, 11)), "e24000000000013f0300fe");
  assertEqual(readType5Tag(memory).capacity, 2548);
});

test("Type 5 stays inside a tag whose declared size counts the container", () => {
  const { capacity, isWritable, message } = readType5Tag(bytes("e1430201 0303d00000fe 000000000000"));
  assertElements([capacity, isWritable, hex(message)], [10, false, "d00000"]);
});
