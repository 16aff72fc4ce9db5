import { attachI2cTarget, attachQspiTarget, PushButton } from "@solder-os/sim";
import { expect, test } from "vitest";
import * as drivers from "../src/index.js";
import { codeOf, onWires } from "./wired-board.js";

test("a Button reports each bouncing press once, and no glitch", () =>
  onWires(async ({ machine, board }) => {
    const contacts = new PushButton(machine, "A", { bounceNs: 8e6 });
    const changes = [];
    const onChange = (pressed) => changes.push(pressed);
    const button = new drivers.Button({ pin: "A", activeLow: true, pull: "up" }, board, { onChange });
    for (const ms of [10, 100]) setTimeout(() => contacts.press(), ms);
    for (const ms of [15, 200]) setTimeout(() => contacts.release(), ms);
    await button.waitForPress();
    expect(performance.now()).toBeGreaterThan(120);
    await expect(button.waitForPress({ timeout: 10 })).rejects.toMatchObject({ code: "TIMEOUT" });
    await button.waitForRelease();
    expect([changes, button.pressed]).toEqual([[true, false], false]);
    const waiting = button.waitForPress();
    button.close();
    await expect(waiting).rejects.toMatchObject({ code: "CLOSED" });
    expect(machine.held).toBe(false);
  }));

test("an InterruptIn sees only the chosen edges", () =>
  onWires(async ({ machine, board }) => {
    const source = machine.pin("A").connect("source");
    const seen = [];
    const options = { ...board, edge: "falling", onInterrupt: (rising) => seen.push(rising) };
    const input = new drivers.InterruptIn(board.pinInterrupt("A", "down"), options);
    for (const ms of [1, 2, 3, 4]) setTimeout(() => source.drive(ms % 2 === 1), ms * 5);
    await input.waitForEdge();
    await input.waitForEdge();
    expect([input.count, seen, input.read()]).toEqual([2, [false, false], false]);
    input.close();
    await expect(input.waitForEdge()).rejects.toMatchObject({ code: "CLOSED" });
  }));

test("I2c reads a register after a repeated start, scans, and names the address that failed", () =>
  onWires(({ machine, board, wires }) => {
    const pins = { scl: "A", sda: "B" };
    const log = [];
    attachI2cTarget(machine.time, wires(pins), {
      start: (address, reading) => address === 0x48 && log.push(reading ? "R" : "W") > 0,
      write: (byte) => log.push(byte) > 0 && byte !== 0xee,
      read: () => 0x19,
      stop: () => log.push("stop"),
    });
    const i2c = new drivers.I2c({ ...board.i2c(pins), maximumLength: 255 }, { frequencyHz: 400_000 });
    const buffer = new Uint8Array(1);
    i2c.readRegister(0x48, 5, buffer);
    i2c.writeRegister(0x48, 6, buffer);
    expect(log).toEqual(["W", 5, "R", "stop", "W", 6, 0x19, "stop"]);
    expect(i2c.scan()).toEqual([0x48]);
    expect(() => i2c.read(0x49, buffer)).toThrow("I2C address 0x49: nothing answered");
    expect(() => i2c.read(0x90, buffer)).toThrow("without its read bit");
    expect(codeOf(() => i2c.write(0x48, Uint8Array.of(0xee)))).toBe("IO_ERROR");
    expect(codeOf(() => i2c.write(0x48, new Uint8Array(256)))).toBe("UNSUPPORTED");
    machine.pin("A").stick(false);
    expect(codeOf(() => i2c.scan())).toBe("TIMEOUT");
  }));

test("Qspi sends every phase, directly and mapped, and refuses an address that would be cut short", () =>
  onWires(({ board, wires }) => {
    const pins = { sclk: "A", ssel: "B", io0: "C", io1: "D", io2: "E", io3: "F" };
    const { sclk, ssel, ...io } = wires(pins);
    const seen = [];
    const qspi = new drivers.Qspi({ ...board.qspi(pins), configure: (hz) => hz });
    attachQspiTarget({ sclk, ssel, io: Object.values(io) }, function* () {
      const instruction = yield { receive: 1, lines: 1 };
      if (instruction === 0x9f) yield { send: 0xc2, lines: 1 };
      if (instruction === 0x20) seen.push(yield { receive: 3, lines: 1 });
      if (instruction !== 0xeb) return;
      const address = yield { receive: 3, lines: 4 };
      seen.push(address, yield { receive: 1, lines: 2 });
      yield { dummyCycles: 4 };
      yield { send: address & 0xff, lines: 4 };
    });
    const read = {
      instruction: { lines: 1, value: 0xeb },
      address: { lines: 4, bytes: 3 },
      alt: { lines: 2, bytes: 1, value: 0xa5 },
      dummyCycles: 4,
      dataLines: 4,
    };
    const bytes = new Uint8Array(3);
    qspi.transfer(0x9f, undefined, bytes.subarray(0, 1));
    qspi.write(
      { instruction: { lines: 1, value: 0x20 }, address: { lines: 1, bytes: 3 }, dataLines: 1 },
      4096,
    );
    qspi.read(read, 0x123456, bytes.subarray(1, 2));
    expect(() => qspi.read(read, 0x100_0000, bytes)).toThrow("0 to 16777215");
    expect(() => qspi.read({ ...read, dataLines: 3 }, 0, bytes)).toThrow("1, 2 or 4 lines");
    expect(() => qspi.readMapped(0, bytes)).toThrow("not mapped");
    qspi.map(read);
    qspi.readMapped(0x77, bytes.subarray(2));
    expect(codeOf(() => qspi.read(read, 0, bytes))).toBe("BUSY");
    expect([...bytes, ...seen]).toEqual([0xc2, 0x56, 0x77, 4096, 0x123456, 0xa5, 0x77, 0xa5]);
  }));

test("AnalogIn gives millivolts, and PwmOut the pulse asked for", () =>
  onWires(({ machine, board }) => {
    machine.pin("A").voltage = 1.234;
    const input = new drivers.AnalogIn(board.analogIn("A"));
    expect(input.readMillivolts()).toBe(1234);
    input.close();
    expect(codeOf(() => input.read())).toBe("CLOSED");

    const output = new drivers.PwmOut(board.pwm("B"), { periodUs: 1000 });
    output.setDutyCycle(0.25);
    expect(() => output.setPulseUs(1001)).toThrow("0 to 1000, but got 1001");
    expect(() => output.setDutyCycle(25)).toThrow("but got 25");
    const edges = [];
    machine.pin("B").onEdge(() => edges.push(machine.time.nowNs / 1000));
    machine.advance(3e6);
    expect([edges[1] - edges[0], edges[2] - edges[0], output.pulseUs]).toEqual([250, 1000, 250]);
  }));

test("the Watchdog bites only when it is not kicked", () =>
  onWires(({ machine, board }) => {
    const watchdog = new drivers.Watchdog(board.watchdog());
    expect(() => watchdog.start(5000)).toThrow("1 to 1000");
    watchdog.start(10);
    expect(codeOf(() => watchdog.start(10))).toBe("BUSY");
    machine.advance(8e6);
    watchdog.kick();
    machine.advance(8e6);
    expect(() => machine.advance(3e6)).toThrow("reset by the watchdog");
  }));

test("the Rtc has no time until it is set, and counts past 2038", () =>
  onWires(({ machine, board }) => {
    const rtc = new drivers.Rtc(board.rtc());
    expect(rtc.read()).toBe(undefined);
    expect(() => rtc.write(1.7e12)).toThrow("in seconds");
    rtc.write(2 ** 31 - 1);
    machine.advance(2.5e9);
    expect(rtc.read()).toBe(2 ** 31 + 1);
  }));

test("Random draws again rather than favour low numbers, and throws if its source fails", () => {
  const words = [0xffff_ffff, 14];
  const fill = (buffer) =>
    words.length ? (buffer.set(new Uint8Array(Uint32Array.of(words.shift()).buffer)) ?? 4) : -5;
  const random = new drivers.Random({ fill });
  expect(random.below(10)).toBe(4);
  expect(codeOf(() => random.fill(new Uint8Array(1)))).toBe("IO_ERROR");
});

test("Flash refuses a bad range before it changes anything", () =>
  onWires(({ board }) => {
    const flash = new drivers.Flash(board.flash());
    const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
    const buffer = new Uint8Array(8);
    flash.program(252, bytes);
    expect(() => flash.erase(0, 300)).toThrow("next boundary is 0x200");
    expect(() => flash.erase(256, 512)).toThrow("do not lie within");
    expect(() => flash.program(2, bytes)).toThrow("units of 4");
    expect(() => flash.program(156, new Uint8Array(100))).toThrow("0xfc is not erased");
    flash.read(252, buffer);
    expect(buffer).toEqual(bytes);
    flash.erase(0, 512);
    flash.read(252, buffer);
    expect(buffer).toEqual(new Uint8Array(8).fill(255));
  }));

test("a DeepSleepLock undoes only itself, and Trace pads nothing", () =>
  onWires(({ machine, board }) => {
    const power = board.power();
    const [first, second] = [1, 2].map(() => new drivers.DeepSleepLock(power));
    first.close();
    first.close();
    expect(power.canDeepSleep()).toBe(false);
    second[Symbol.dispose]();
    expect(power.canDeepSleep()).toBe(true);

    const trace = new drivers.Trace(board.trace());
    trace.writeText("25 °C");
    trace.writeWord(0x0403_0201, 31);
    expect([Buffer.from(machine.traced[0]).toString(), machine.traced[31]]).toEqual(["25 °C", [1, 2, 3, 4]]);
    expect(() => trace.writeWord(0, 32)).toThrow("but got 32");
  }));
