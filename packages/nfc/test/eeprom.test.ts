import { decodeMessage } from "@solder-os/ndef";
import { expect, test } from "vitest";
import { NfcEeprom, Type4Tag } from "../src/index.js";
import { Phone } from "../src/sim/index.js";
import { FakeEeprom, onVirtualTime } from "./fakes.js";
import { hex, messageOf, settle } from "./messages.js";

const OLD = messageOf(1024, "o");
const NEW = messageOf(1000, "n");

function withEeprom(name, body) {
  test(name, () =>
    onVirtualTime(async () => {
      const chip = new FakeEeprom();
      const [written, errors] = [[], []];
      const eeprom = await NfcEeprom.open(chip, {
        onWrite: (records) => written.push(records),
        onError: (error) => errors.push(error),
      });
      await eeprom.write(OLD);
      await body({ chip, eeprom, phone: new Phone(chip.antenna), written, errors });
    }),
  );
}

/** Keeps the phone at work on the chip while `body` runs. */
function during(phone, body) {
  return phone.tap(async (transceive) => {
    await transceive(hex("00a4040007d276000085010100"));
    return body();
  });
}

withEeprom(
  "a phone reads what the program wrote, and the program is told what a phone wrote",
  async ({ eeprom, phone, written }) => {
    expect(await phone.read()).toEqual(OLD);
    expect(written).toEqual([]);
    await phone.write(NEW);
    expect([written, await eeprom.read()]).toEqual([[decodeMessage(NEW)], NEW]);
  },
);

withEeprom(
  "a write that fails at any call leaves the old message, none or the new one",
  async ({ chip, eeprom }) => {
    const sizes = new Set();
    for (let calls = 0, failed = true; failed; calls++) {
      chip.callsLeft = calls;
      failed = (await settle(eeprom.write(NEW))) !== undefined;
      expect([OLD, NEW, new Uint8Array(0)]).toContainEqual(chip.visible);
      sizes.add(chip.size);
      chip.callsLeft = Infinity;
      expect(await eeprom.read()).toEqual(failed ? OLD : NEW);
    }
    expect([...sizes]).toEqual([1024, 0, 1000]);
  },
);

withEeprom(
  "the old message is put back, at whichever frame a phone is pulled away",
  async ({ eeprom, phone, errors }) => {
    await phone.write(NEW);
    for (let frame = 0, count = phone.frameCount; frame < count; frame++) {
      await eeprom.write(OLD);
      await settle(phone.write(NEW, { pullAwayAt: frame }));
      expect(await phone.read()).toEqual(frame < count - 2 ? OLD : NEW);
    }
    expect(errors).toEqual([]);
  },
);

withEeprom(
  "a call waits for a phone to leave, gives up at its timeout, or forces its way",
  async ({ eeprom, phone }) => {
    const { waiting } = await during(phone, async () => {
      await expect(eeprom.read({ timeout: 50 })).rejects.toMatchObject({ code: "BUSY", errno: 15 });
      return { waiting: eeprom.read() };
    });
    expect(await waiting).toEqual(OLD);
    expect(await during(phone, () => eeprom.read({ force: true }))).toEqual(OLD);
  },
);

withEeprom("abort and close end a call that waits", async ({ eeprom, phone }) => {
  await during(phone, async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("enough")), 30);
    await expect(eeprom.read({ signal: controller.signal })).rejects.toThrow("enough");
    setTimeout(() => eeprom.close(), 30);
    await expect(eeprom.read()).rejects.toThrow("closed");
  });
});

withEeprom("a session changes part of a message, which is hidden meanwhile", async ({ chip, eeprom }) => {
  const leaked = await eeprom.session(async (session) => {
    const part = new Uint8Array(8);
    expect([await session.read(1020, part), part.subarray(0, 4)]).toEqual([4, OLD.subarray(1020)]);
    await session.write(100, hex("4142"));
    expect(chip.size).toBe(0);
    await expect(session.write(1099, hex("4142"))).rejects.toMatchObject({ code: "NO_SPACE" });
    await session.writeSize(OLD.length);
    return session;
  });
  expect(chip.visible).toEqual(OLD.with(100, 0x41).with(101, 0x42));
  await expect(leaked.readSize()).rejects.toThrow("the session is over");
});

withEeprom("erase leaves nothing, and is not undone", async ({ chip, eeprom, phone }) => {
  await eeprom.erase();
  expect(chip.file).toEqual(new Uint8Array(1102));
  expect([await phone.read(), await eeprom.read()]).toEqual([new Uint8Array(0), new Uint8Array(0)]);
});

withEeprom("a message that is too long is refused before anything changes", async ({ chip, eeprom }) => {
  await expect(eeprom.write(messageOf(1101, "x"))).rejects.toThrow("has 1101 bytes, but the tag holds 1100");
  expect(chip.visible).toEqual(OLD);
});

withEeprom("a malformed message from a phone is reported", async ({ phone, written, errors }) => {
  await phone.write(hex("d1 01 7f 55 00"));
  expect([written, errors]).toMatchObject([[], [{ name: "NdefError" }]]);
});

withEeprom("calls that overlap run in turn", async ({ eeprom }) => {
  expect(await Promise.all([eeprom.read(), eeprom.write(NEW), eeprom.read()])).toEqual([OLD, undefined, NEW]);
});

withEeprom("refuses records in place of bytes, and keeps the old message", async ({ eeprom, phone }) => {
  const records = decodeMessage(NEW);
  await expect(eeprom.write(records)).rejects.toThrow("the message must be a Uint8Array");
  await expect(eeprom.session((session) => session.write(0, records))).rejects.toThrow(
    "must be a Uint8Array",
  );
  expect(await phone.read()).toEqual(OLD);
  expect(() => Object.assign(new Type4Tag(), { message: records })).toThrow("must be a Uint8Array");
});
