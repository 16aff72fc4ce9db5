import { assertBetween, assertElements, assertEqual, test } from "@solder-os/testing";
import type { Antenna } from "../antenna.js";
import type { EepromDriver } from "../eeprom.js";
import { NfcStatus } from "../status.js";
import { approach, exchange, leave, type NfcRig, pattern } from "./rig.js";

const SELECT_APPLICATION = [0x00, 0xa4, 0x04, 0x00, 0x07, 0xd2, 0x76, 0x00, 0x00, 0x85, 0x01, 0x01, 0x00];

/** Repeats a partial operation until it has covered the length. */
async function cover(length: number, part: (done: number) => Promise<number>): Promise<void> {
  for (let done = 0; done < length; ) {
    const count = await part(done);
    assertBetween(count, 1, length - done, "count");
    done += count;
  }
}

async function store(driver: EepromDriver, bytes: Uint8Array): Promise<void> {
  await cover(bytes.length, (done) => driver.write(done, bytes.subarray(done)));
  assertEqual(await driver.writeSize(bytes.length), NfcStatus.ok, "writeSize");
}

async function load(driver: EepromDriver): Promise<Uint8Array> {
  const bytes = new Uint8Array(await driver.readSize());
  await cover(bytes.length, (done) => driver.read(done, bytes.subarray(done)));
  return bytes;
}

/** Says whether a phone gets as far as the NDEF application of a Type 4 tag. */
async function phoneGetsIn(antenna: Antenna): Promise<boolean> {
  if (!(await approach(antenna)) || !(await exchange(antenna, [0xe0, 0x80]))) return false;
  return (await exchange(antenna, [0x02, ...SELECT_APPLICATION]))?.at(-2) === 0x90;
}

export function eepromSuite(rig: NfcRig<EepromDriver>): void {
  function inSession(
    name: string,
    body: (driver: EepromDriver, capacity: number, antenna: Antenna) => Promise<void>,
  ): void {
    test(`NFC EEPROM: ${name}`, () =>
      rig(async (driver, antenna) => {
        const capacity = await driver.reset();
        assertBetween(capacity, 16, 0xfffe, "capacity");
        assertEqual(await driver.startSession(false), NfcStatus.ok, "startSession");
        await body(driver, capacity, antenna);
      }));
  }

  inSession("keeps a message across sessions and a reset", async (driver, capacity) => {
    const message = pattern(Math.min(capacity, 600));
    await store(driver, message);
    assertEqual(await driver.endSession(), NfcStatus.ok, "endSession");
    assertEqual(await driver.reset(), capacity, "capacity");
    assertEqual(await driver.startSession(false), NfcStatus.ok, "startSession");
    assertElements(await load(driver), message, "message");
  });

  inSession("reads up to the size, and writes up to the capacity", async (driver, capacity) => {
    await store(driver, pattern(10));
    assertBetween(await driver.read(6, new Uint8Array(8)), 1, 4, "count of a read across the size");
    assertEqual(await driver.read(10, new Uint8Array(8)), 0, "count of a read at the size");
    assertBetween(await driver.write(capacity - 2, pattern(8)), 1, 2, "count of a write across the capacity");
    assertEqual(await driver.write(capacity, pattern(8)), 0, "count of a write at the capacity");
    assertEqual(await driver.readSize(), 10, "size");
  });

  inSession("refuses a size beyond the capacity, and keeps the old one", async (driver, capacity) => {
    assertEqual(await driver.writeSize(capacity), NfcStatus.ok, "writeSize");
    assertEqual(await driver.writeSize(capacity + 1), NfcStatus.invalidArgument, "writeSize");
    assertEqual(await driver.readSize(), capacity, "size");
  });

  inSession("erases only what it is asked to", async (driver) => {
    await store(driver, pattern(16));
    await cover(5, (done) => driver.erase(3 + done, 5 - done));
    assertElements(await load(driver), pattern(16).fill(0, 3, 8), "message");
  });

  inSession("refuses all access with no session", async (driver) => {
    await driver.endSession();
    assertEqual(await driver.readSize(), NfcStatus.protocol, "readSize");
    assertEqual(await driver.writeSize(1), NfcStatus.protocol, "writeSize");
    assertEqual(await driver.read(0, new Uint8Array(1)), NfcStatus.protocol, "read");
    assertEqual(await driver.write(0, pattern(1)), NfcStatus.protocol, "write");
    assertEqual(await driver.erase(0, 1), NfcStatus.protocol, "erase");
  });

  inSession("locks a phone out for the length of a session", async (driver, _, antenna) => {
    assertEqual(await phoneGetsIn(antenna), false, "a phone gets in during a session");
    await leave(antenna);
    await driver.endSession();
    assertEqual(await phoneGetsIn(antenna), true, "a phone gets in after a session");
  });

  inSession("yields to a phone that is at work, unless it is forced", async (driver, _, antenna) => {
    await store(driver, pattern(10));
    await driver.endSession();
    assertEqual(await phoneGetsIn(antenna), true, "a phone gets in");
    assertEqual(await driver.startSession(false), NfcStatus.busy, "startSession");
    assertEqual(await driver.startSession(true), NfcStatus.ok, "forced startSession");
    assertElements(await load(driver), pattern(10), "message");
  });

  inSession("starts a session once the phone has left", async (driver, _, antenna) => {
    await driver.endSession();
    assertEqual(await phoneGetsIn(antenna), true, "a phone gets in");
    await leave(antenna);
    assertEqual(await driver.startSession(false), NfcStatus.ok, "startSession");
  });
}
