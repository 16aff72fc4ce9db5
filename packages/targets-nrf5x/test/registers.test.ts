import { beforeAll, describe, expect, test } from "vitest";
import { FakeBus, FakeInterrupts } from "../../targets-cortex-m/test/fakes.js";
import { hasSvds, readSvd, tablesFromSvd } from "../../targets-cortex-m/test/svd.js";
import manifest from "../solder.json";
import { NrfPin, NrfUart } from "../src/index.js";
import * as registers from "../src/registers.js";

describe.skipIf(!hasSvds)("Nordic's SVD of the nRF51", () => {
  let svd = {};
  beforeAll(() => {
    svd = readSvd("nrf51");
  });

  test.each(["INTENSET", "INTENCLR"])("has every address, field and interrupt number, with %s", (inten) => {
    const aliases = { GPIO_PIN_CNF: "PIN_CNF0", TIMER_INTEN: inten, UART_INTEN: inten };
    const expected = tablesFromSvd(svd, registers, { TIMER: "TIMER0", UART: "UART0" }, aliases);
    expect({ ...registers }).toEqual(expected);
  });

  test("spaces the pins' registers as the driver counts them", () => {
    expect(svd.peripheral("GPIO").offsets.PIN_CNF31).toBe(registers.GPIO.PIN_CNF0 + 31 * 4);
  });

  test("lists baud settings within 0.2% of those that the driver works out", () => {
    const { BAUDRATE: _mask, ...settings } = svd.peripheral("UART0").fields.BAUDRATE;
    expect(Object.keys(settings)).toHaveLength(18);
    for (const [name, setting] of Object.entries(settings)) {
      const bus = new FakeBus();
      const uart = new NrfUart(bus, new FakeInterrupts(), { tx: new NrfPin(bus, 0), rx: new NrfPin(bus, 1) });
      uart.configure(Number(name.replace("BAUDRATE_Baud", "").replace("M", "e6")));
      expect(Math.abs(bus.read32(0x40002524) / setting - 1), name).toBeLessThan(0.002);
    }
  });

  test("has as many interrupts as the vector table", () => {
    const { interruptCount } = manifest.targets["nrf51822-qfaa"];
    expect(interruptCount).toBe(Math.max(...Object.values(svd.interrupts)) + 1);
  });
});
