import { assertBetween, assertElements, assertEqual, test } from "@solder-os/testing";
import type { Antenna } from "../antenna.js";
import type { ControllerDriver, ControllerListener } from "../controller.js";
import { NfcStatus } from "../status.js";
import { approach, exchange, leave, type NfcRig, pattern, pause } from "./rig.js";

const RATS = [0xe0, 0x80];
const UNANSWERED = 0x0b;
const DESELECT = 0xc2;

/** Answers each frame with its bytes inverted. */
class Mirror implements ControllerListener {
  readonly events: string[] = [];

  constructor(readonly driver: ControllerDriver) {}

  onSelected(): void {
    this.events.push("selected");
  }

  onFrame(frame: Uint8Array): Uint8Array | undefined {
    this.events.push("frame");
    if (frame[0] === DESELECT) this.driver.halt();
    return frame[0] === UNANSWERED ? undefined : frame.map((byte) => ~byte);
  }

  onLost(): void {
    this.events.push("lost");
  }

  onFailure(status: number): void {
    this.events.push(`failure ${status}`);
  }
}

async function assertMirrored(antenna: Antenna, frame: ArrayLike<number>): Promise<void> {
  const expected = Uint8Array.from(frame, (byte) => ~byte);
  assertElements((await exchange(antenna, frame)) ?? [], expected, "answer");
}

async function connect(antenna: Antenna): Promise<void> {
  assertEqual(await approach(antenna), true, "a tag with ISO-DEP is selected");
  await assertMirrored(antenna, RATS);
}

export function controllerSuite(rig: NfcRig<ControllerDriver>): void {
  function whileListening(name: string, body: (mirror: Mirror, antenna: Antenna) => Promise<void>): void {
    test(`NFC controller: ${name}`, () =>
      rig(async (driver, antenna) => {
        const mirror = new Mirror(driver);
        assertEqual(driver.start(mirror), NfcStatus.ok, "start");
        await body(mirror, antenna);
        driver.stop();
      }));
  }

  whileListening("offers ISO-DEP, and refuses a second start", async (mirror) => {
    assertEqual(mirror.driver.protocols.includes("iso-dep"), true, "ISO-DEP is among the protocols");
    assertBetween(mirror.driver.maximumFrameSize, 16, 4096, "maximumFrameSize");
    assertEqual(mirror.driver.start(mirror), NfcStatus.busy, "second start");
  });

  whileListening("reports selection, frames and loss in order, each once", async ({ events }, antenna) => {
    await connect(antenna);
    await leave(antenna);
    assertElements(events, ["selected", "frame", "lost"], "events");
  });

  whileListening("reports nothing of a field that selects no tag", async ({ events }, antenna) => {
    antenna.setField(true);
    await pause();
    await leave(antenna);
    assertElements(events, [], "events");
  });

  whileListening("carries the shortest and the longest frame both ways", async ({ driver }, antenna) => {
    await connect(antenna);
    await assertMirrored(antenna, [0x02]);
    await assertMirrored(antenna, pattern(driver.maximumFrameSize - 2));
  });

  whileListening("goes on receiving after a frame that got no answer", async (_, antenna) => {
    await connect(antenna);
    assertEqual((await exchange(antenna, [UNANSWERED]))?.length, undefined, "length of the answer");
    await assertMirrored(antenna, [0x02, 0x01]);
  });

  whileListening(
    "drops a damaged frame and an overlong one, and goes on",
    async ({ driver, events }, antenna) => {
      await connect(antenna);
      assertEqual(
        (await exchange(antenna, [0x02, 0x01], true))?.length,
        undefined,
        "answer to a damaged frame",
      );
      const overlong = pattern(driver.maximumFrameSize + 8);
      assertEqual((await exchange(antenna, overlong))?.length, undefined, "answer to an overlong frame");
      await assertMirrored(antenna, [0x02, 0x02]);
      assertElements(events, ["selected", "frame", "frame"], "events");
    },
  );

  whileListening("answers before it halts, and can be selected again", async ({ events }, antenna) => {
    await connect(antenna);
    await assertMirrored(antenna, [DESELECT]);
    await pause();
    assertEqual((await exchange(antenna, [0x02]))?.length, undefined, "answer of a halted tag");
    await connect(antenna);
    assertElements(events, ["selected", "frame", "frame", "selected", "frame"], "events");
  });

  whileListening("halts at once outside a frame", async ({ driver, events }, antenna) => {
    await connect(antenna);
    driver.halt();
    await pause();
    assertEqual((await exchange(antenna, [0x02]))?.length, undefined, "answer of a halted tag");
    await leave(antenna);
    assertElements(events, ["selected", "frame"], "events");
  });

  whileListening("works again after the field goes in the middle of an exchange", async (_, antenna) => {
    await connect(antenna);
    antenna.transmit(pattern(12));
    await leave(antenna);
    await connect(antenna);
  });

  whileListening("is silent once stopped, and can start again", async (mirror, antenna) => {
    await connect(antenna);
    mirror.driver.stop();
    await leave(antenna);
    assertEqual(await approach(antenna), false, "a stopped tag is selected");
    await leave(antenna);
    assertElements(mirror.events, ["selected", "frame"], "events");
    assertEqual(mirror.driver.start(mirror), NfcStatus.ok, "start");
    await connect(antenna);
  });
}
