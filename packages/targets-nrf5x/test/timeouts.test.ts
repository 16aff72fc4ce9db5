import { Status } from "@solder-os/hal";
import { describe, expect, test } from "vitest";
import { BASE, CLOCK, CLOCK_LFCLKSRC, NVMC, TIMER } from "../src/registers/common.js";
import { boards } from "./boards.js";
import { QSPI_PINS } from "./power.js";

const LONGEST_POLLS = 20e6;
const eventsOf = (base) => (address) => address >= base + 0x100 && address < base + 0x200;
const at = (dead) => (address) => address === dead;

describe.each(boards)(
  "$name, with hardware that never answers",
  ({ name, createModel, createBoard, pins }) => {
    const [a, b] = pins;
    const bytes = new Uint8Array(4);

    /** The registers for which `isDead` holds read as zero, and each such read takes 10 µs. `isDeaf` loses writes. */
    function start(isDead, isDeaf = (_address) => false) {
      const machine = createModel();
      let polls = 0;
      const bus = {
        addressOf: (view) => machine.bus.addressOf(view),
        write32: (address, value) => isDeaf(address) || machine.bus.write32(address, value),
        read32(address) {
          if (!isDead(address)) return machine.bus.read32(address);
          if (++polls > LONGEST_POLLS) throw new Error("the wait has no end");
          machine.time.advance(10e3);
          return 0;
        },
      };
      return { machine, board: createBoard(bus, machine.core) };
    }

    test("starts without its fast crystal", () => {
      const { board } = start(at(BASE.CLOCK + CLOCK.HFCLKSTAT));
      expect(board.clock.nowUs()).toBeLessThan(1000);
    });

    test("a fault's report gives up on the console once, for all of its bytes", () => {
      let isDead = false;
      const { machine, board } = start((address) => isDead && eventsOf(BASE.UART0)(address));
      board.tickless.write(0x41);
      isDead = true;
      const startNs = machine.time.nowNs;
      for (const byte of [1, 2, 3]) board.tickless.write(byte);
      board.tickless.flush();
      expect((machine.time.nowNs - startNs) / 10e3 / 2 ** 20).toBeCloseTo(1, 1);
    });

    test("falls back on the RC oscillator", () => {
      const { machine, board } = start(eventsOf(BASE.CLOCK));
      board.rtc();
      expect(machine.bus.read32(BASE.CLOCK + CLOCK.LFCLKSRC)).toBe(CLOCK_LFCLKSRC.SRC_RC);
    });

    test("flash times out", () => {
      const flash = start(at(BASE.NVMC + NVMC.READY)).board.flash();
      expect([flash.erase(0x3_f000), flash.program(0x3_f000, bytes)]).toEqual([
        Status.timedOut,
        Status.timedOut,
      ]);
    });

    test("an analog input times out", () => {
      expect(start(eventsOf(0x4000_7000)).board.analogIn(a).read()).toBe(Status.timedOut);
    });

    test.each([
      ["exchange", (spi) => spi.exchange(1), Status.timedOut],
      ["transfer", (spi) => spi.transfer(bytes, bytes, 0), Status.timedOut],
      ["abort", (spi) => spi.startTransfer(bytes, bytes, 0) || spi.abort(), 0],
    ])("SPI's %s ends, and deselects", (_, use, result) => {
      const { machine, board } = start(eventsOf(name === "microbit" ? BASE.SPI1 : 0x4002_3000));
      const spi = board.spi({ sclk: a, ssel: b });
      expect([use(spi), spi.isBusy(), machine.pin(b).level]).toEqual([result, false, true]);
      expect(board.power().canDeepSleep()).toBe(true);
    });

    test("I2C times out", () => {
      const { board } = start(eventsOf(BASE.SPI0));
      expect(board.i2c({ scl: a, sda: b }).transfer(1, bytes, bytes)).toBe(Status.timedOut);
    });

    test("random bytes fail, even if the clock has stopped too", () => {
      const { board } = start(
        (address) => eventsOf(BASE.RNG)(address) || address === BASE.TIMER0 + TIMER.CC1,
      );
      expect(board.random().fill(bytes)).toBe(Status.ioError);
    });

    test("a serial port takes the console's UART, and closes", () => {
      const { board } = start(eventsOf(BASE.UART0));
      board.assignInstances({ serial: [{ tx: a, instance: 0 }] });
      board.console.writeByte(1);
      const port = board.serial({ tx: a, rx: b });
      expect([port.configure(9600), port.writeByte(1)]).toEqual([Status.ok, Status.ok]);
      port.close();
      expect(board.console.writeByte(2)).toBe(Status.ok);
    });

    if (name === "microbit") return;

    test("PWM closes", () => {
      const { machine, board } = start(eventsOf(0x4001_c000));
      const pwm = board.pwm(b);
      pwm.set(100, 50);
      pwm.close();
      expect([machine.pin(b).state, board.power().canDeepSleep()]).toEqual([undefined, true]);
    });

    test("alarms ring on time without the slow crystal", async () => {
      const { machine, board } = start(() => false, at(BASE.CLOCK + CLOCK.TASKS_LFCLKSTART));
      await machine.run(() => new Promise((resolve) => board.clock.createAlarm(resolve).set(5e6)));
      expect(machine.time.nowNs / 1e9).toBeCloseTo(5, 2);
    });

    if (name !== "nrf52840-dk") return;

    test("QSPI times out, and powers down", () => {
      const { machine, board } = start(eventsOf(0x4002_9000));
      expect(board.qspi(QSPI_PINS).transfer(0x9f, bytes, bytes)).toBe(Status.timedOut);
      expect(machine.power.loads.find((load) => load.name === "QSPI").microamps()).toBe(0);
    });
  },
);
