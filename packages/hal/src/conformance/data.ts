import { assertBetween, assertElements, assertEqual } from "@solder-os/testing";
import type { CrcAlgorithm } from "../crc.js";
import { Status } from "../status.js";
import { onBench, onBoard, type Rig } from "./rig.js";

/** Erases the last sector. */
export function flashSuite(rig: Rig): void {
  onBoard(rig, "flash: programs, reads and erases the last sector, and refuses bad ranges", (board) => {
    const flash = board.flash();
    const end = flash.start + flash.size;
    const sector = end - flash.sectorSize(end - 1);
    const firmware = flash.firmware();
    assertBetween(firmware.start, flash.start, firmware.end, "start of the firmware");
    assertBetween(firmware.end, flash.start, sector, "end of the firmware");
    const length = flash.programSize * 4;
    const bytes = new Uint8Array(length + 1).subarray(1);
    for (let index = 0; index < length; index++) bytes[index] = index * 29 + 3;
    const buffer = new Uint8Array(length);
    assertEqual(flash.erase(sector), Status.ok, "erase");
    assertEqual(flash.program(end - length, bytes), Status.ok, "program");
    assertEqual(flash.erase(sector + flash.programSize), Status.invalidArgument, "misaligned erase");
    assertEqual(
      flash.program(end - flash.programSize, bytes),
      Status.invalidArgument,
      "program past the end",
    );
    assertEqual(flash.read(end - 1, buffer), Status.invalidArgument, "read past the end");
    assertEqual(flash.sectorSize(end), Status.invalidArgument, "sector past the end");
    if (flash.programSize > 1)
      assertEqual(flash.program(sector + 1, bytes), Status.invalidArgument, "misaligned");
    assertEqual(flash.read(end - length, buffer), Status.ok, "read");
    assertElements(buffer, bytes, "programmed");
    flash.erase(sector);
    flash.read(end - length, buffer);
    assertElements(buffer, bytes.fill(flash.erasedValue), "erased");
  });
}

export function randomSuite(rig: Rig): void {
  onBoard(rig, "random: fills just the buffer, with varied bytes", (board) => {
    const port = board.random();
    const bytes = new Uint8Array(259);
    assertEqual(port.fill(bytes.subarray(1, 258)), 257, "count");
    port.close();
    assertEqual(bytes[0] | bytes[258], 0, "bytes around the buffer");
    const seen = new Uint8Array(256);
    for (const byte of bytes) seen[byte] = 1;
    // 162 are expected, with a standard deviation of 5.
    assertBetween(
      seen.reduce((sum, each) => sum + each, 0),
      120,
      205,
      "different values",
    );
  });
}

const CRC_32: CrcAlgorithm = {
  width: 32,
  polynomial: 0x04c1_1db7,
  initial: 0xffff_ffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0xffff_ffff,
};
const CRC_CHECKS = [
  { algorithm: CRC_32, check: 0xcbf4_3926 },
  { algorithm: { ...CRC_32, reflectIn: false, reflectOut: false, finalXor: 0 }, check: 0x0376_e6e7 },
  {
    algorithm: {
      width: 16,
      polynomial: 0x1021,
      initial: 0xffff,
      reflectIn: false,
      reflectOut: false,
      finalXor: 0,
    },
    check: 0x29b1,
  },
];

export function crcSuite(rig: Rig): void {
  onBoard(rig, "crc: gives the standard check values, however the bytes are split", (board) => {
    const port = board.crc();
    const digits = Uint8Array.of(49, 50, 51, 52, 53, 54, 55, 56, 57);
    let supported = 0;
    for (const { algorithm, check } of CRC_CHECKS) {
      if (!port.supports(algorithm)) {
        assertEqual(port.start(algorithm), Status.unsupported, "start");
        continue;
      }
      supported++;
      for (let split = 0; split <= digits.length; split++) {
        assertEqual(port.start(algorithm), Status.ok, "start");
        port.update(digits.subarray(0, split));
        port.result();
        port.update(digits.subarray(split));
        assertEqual(port.result(), check, `CRC split at ${split}`);
      }
    }
    port.close();
    assertBetween(supported, 1, CRC_CHECKS.length, "algorithms supported");
  });
}

export function traceSuite(rig: Rig): void {
  onBench(rig, "trace: sends blocks with no padding, and words lowest byte first", (board, bench) => {
    const port = board.trace();
    assertEqual(port.write(0, Uint8Array.of(1, 2, 3, 4, 5, 6, 7)), Status.ok, "write");
    assertEqual(port.writeWord(0, 0x0b0a_0908), Status.ok, "writeWord");
    assertEqual(port.writeWord(32, 0), Status.invalidArgument, "port 32");
    bench.wait(1000);
    assertElements(bench.traced(0), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], "traced");
  });
}
