import { controllerSuite, eepromSuite } from "@solder-os/nfc-port/conformance";
import { collectResults } from "@solder-os/testing";
import { expect, test } from "vitest";
import { FakeController, FakeEeprom, onVirtualTime } from "./fakes.js";

const controllerRig = (Chip) => (body) => {
  const chip = new Chip();
  return onVirtualTime(() => body(chip, chip));
};
const eepromRig = (Chip) => (body) => {
  const chip = new Chip();
  return onVirtualTime(() => body(chip, chip.antenna));
};

controllerSuite(controllerRig(FakeController));
eepromSuite(eepromRig(FakeEeprom));

async function failures(declare) {
  return (await collectResults(declare))
    .filter(({ outcome }) => outcome === "failed")
    .map(({ name }) => name);
}

test("the controller's suite fails a driver that passes damaged frames on", async () => {
  class Careless extends FakeController {
    transmit(frame) {
      super.transmit(frame, false);
    }
  }
  expect(await failures(() => controllerSuite(controllerRig(Careless)))).toEqual([
    expect.stringContaining("damaged"),
  ]);
});

test("the EEPROM's suite fails a driver that always forces its session", async () => {
  class Rude extends FakeEeprom {
    startSession() {
      return super.startSession(true);
    }
  }
  expect(await failures(() => eepromSuite(eepromRig(Rude)))).toEqual([expect.stringContaining("yields")]);
});
