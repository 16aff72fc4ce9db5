import { expect, test } from "vitest";
import { DigitalIn, DigitalOut, Led } from "../src/index.js";

function fakePin(level = false) {
  const log = [];
  return {
    log,
    configureInput: (pull) => log.push(`input ${pull}`),
    configureOutput: (initial, drive) => log.push(`output ${initial} ${drive}`),
    disconnect: () => log.push("disconnect"),
    read: () => level,
    write: (value) => log.push(value),
  };
}

test("DigitalOut starts low and push-pull, and toggles from what it last wrote", () => {
  const pin = fakePin();
  const output = new DigitalOut(pin);
  output.write(true);
  output.toggle();
  output[Symbol.dispose]();
  expect(pin.log).toEqual(["output false push-pull", true, false, "disconnect"]);
});

test("an open-drain DigitalOut keeps its own level while the wire is held low", () => {
  const pin = fakePin(false);
  expect(new DigitalOut(pin, { level: true, drive: "open-drain" }).level).toBe(true);
  expect(pin.log).toEqual(["output true open-drain"]);
});

test("DigitalIn sets the pull and reads the wire", () => {
  const pin = fakePin(true);
  const input = new DigitalIn(pin, { pull: "up" });
  expect([input.read(), new DigitalIn(fakePin(false)).read()]).toEqual([true, false]);
  input[Symbol.dispose]();
  expect(pin.log).toEqual(["input up", "disconnect"]);
});

test.each([false, true])("a Led with activeLow %s starts and ends dark", (activeLow) => {
  const [dark, lit] = [activeLow, !activeLow];
  const pin = fakePin();
  const common = fakePin();
  const led = new Led({ pin, activeLow, common });
  expect(led.lit).toBe(false);
  led.on();
  led.off();
  led.toggle();
  expect(led.lit).toBe(true);
  led[Symbol.dispose]();
  expect(pin.log).toEqual([`output ${dark} push-pull`, lit, dark, lit, dark, "disconnect"]);
  expect(common.log).toEqual([`output ${dark} push-pull`, "disconnect"]);
});
