// The smallest ports that keep the contracts: straight on the wires, with no registers between.
import { checkSpiFormat, checkSpiTransfer, Status } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import {
  attachSpiTarget,
  FlashMemory,
  I2cController,
  pwmWaveform,
  QspiMaster,
  receiveUart,
  SpiMaster,
  uartFrame,
} from "../src/index.js";

const capabilities = { minimumHz: 1000, maximumHz: 8e6, bits: [8, 12, 16, 32], threeWire: true };

export function referenceBoard(machine) {
  const { time } = machine;
  const wires = (pins) =>
    Object.fromEntries(
      Object.entries(pins)
        .filter(([, name]) => typeof name === "string")
        .map(([role, name]) => [role, machine.pin(name)]),
    );
  let locks = 0;
  let epoch = 0;

  function pin(name) {
    const pad = machine.pin(name).connect("GPIO");
    let drive = "none";
    const write = (level) => pad.drive(drive === "open-drain" && level ? undefined : level);
    const configureInput = (pull) => {
      pad.drive(undefined);
      pad.pull(pull);
    };
    return {
      write,
      configureInput,
      configureOutput(level, kind) {
        drive = kind;
        write(level);
        pad.pull("none");
      },
      disconnect: () => configureInput("none"),
      read: () => machine.pin(name).level,
    };
  }

  function pinInterrupt(name, pull) {
    const input = pin(name);
    input.configureInput(pull);
    let [handler, watched] = [undefined, [false, false]];
    return {
      read: input.read,
      setHandler: (next) => {
        handler = next;
      },
      watch: (rising, falling) => {
        watched = [falling, rising];
      },
      close: machine.pin(name).onEdge((level) => watched[Number(level)] && handler(level)),
    };
  }

  function serial(settings) {
    const { tx, rx, cts } = wires(settings);
    const output = tx.connect("UART");
    const fifo = [];
    let [format, handler, busy, closed] = [undefined, undefined, false, false];
    output.drive(true);
    receiveUart(
      time,
      rx,
      () => format,
      (byte) => {
        if (fifo.length < 4) fifo.push(byte);
        else fifo[4] = Status.overrun;
        handler?.();
      },
    );
    function* send(byte) {
      while (cts.level) yield 1000;
      yield* uartFrame(output, byte, format);
    }
    return {
      configure(baudRate) {
        if (baudRate < 1) return Status.invalidArgument;
        format = { baudRate };
        return Status.ok;
      },
      writeByte(byte) {
        if (closed || busy) return closed ? Status.closed : Status.wouldBlock;
        busy = true;
        time.play(send(byte), () => {
          busy = false;
          handler?.();
        });
        return Status.ok;
      },
      readByte: () => fifo.shift() ?? Status.wouldBlock,
      isDrained: () => !busy,
      setHandler: (next) => {
        handler = next;
      },
      watch() {},
      close: () => {
        closed = true;
      },
    };
  }

  function i2c(pins) {
    const bus = new I2cController(wires(pins));
    function* converse(address, tx, rx) {
      if (tx.length > 0 || rx.length === 0) {
        yield* bus.start();
        if (!(yield* bus.write(address * 2))) return Status.noDevice;
        for (const byte of tx) if (!(yield* bus.write(byte))) return Status.ioError;
      }
      if (rx.length === 0) return Status.ok;
      yield* bus.start();
      if (!(yield* bus.write(address * 2 + 1))) return Status.noDevice;
      for (const index of rx.keys()) rx[index] = yield* bus.read(() => index < rx.length - 1);
      return Status.ok;
    }
    return {
      configure(hz) {
        bus.frequencyHz = hz;
        return hz;
      },
      transfer(address, tx, rx) {
        if (address > 127) return Status.invalidArgument;
        if (!machine.pin(pins.scl).level) return Status.timedOut;
        const status = time.finish(converse(address, tx, rx));
        time.finish(bus.stop());
        return status;
      },
    };
  }

  function spi(pins) {
    const master = new SpiMaster(wires({ ...pins, miso: pins.threeWire ? pins.mosi : pins.miso }));
    let [handler, running, count, closed] = [undefined, undefined, 0, false];
    const check = (...args) => (running ? Status.busy : checkSpiTransfer(master.format.bits, ...args));
    function* clock(tx, rx, fill) {
      const skipped = pins.threeWire ? tx.length : 0;
      for (count = 0; count < Math.max(tx.length, rx.length + skipped); count++) {
        rx[count - skipped] = yield* master.frame(tx[count] ?? (pins.threeWire ? undefined : fill));
      }
      return count;
    }
    return {
      capabilities,
      configure(format, hz) {
        const status = hz < 1000 ? Status.invalidArgument : checkSpiFormat(format, capabilities);
        if (status === Status.ok) master.configure(format, hz);
        return status || hz;
      },
      exchange: (frame) => (closed ? Status.closed : time.finish(master.frame(frame))),
      transfer: (...args) => check(...args) || time.finish(clock(...args)),
      startTransfer(...args) {
        if (check(...args)) return check(...args);
        running = time.play(clock(...args), () => {
          running = undefined;
          handler(count);
        });
        return Status.ok;
      },
      abort() {
        if (!running) return Status.invalidArgument;
        running.cancel();
        running = undefined;
        return count;
      },
      isBusy: () => running !== undefined,
      setHandler: (next) => {
        handler = next;
      },
      close() {
        closed = true;
        master.release();
      },
    };
  }

  function spiSlave(pins) {
    let [format, handler, busy, count] = [undefined, undefined, false, 0];
    return {
      configure(next) {
        format = next;
        return Status.ok;
      },
      setHandler: (next) => {
        handler = next;
      },
      isBusy: () => busy,
      startTransfer(tx, rx, fill) {
        busy = true;
        attachSpiTarget(wires(pins), {
          format,
          peek: () => tx[count] ?? fill,
          receive: (frame) => {
            rx[count++] = frame;
          },
          onSelect(selected) {
            busy = selected;
            if (!selected) handler(count);
          },
        });
        return Status.ok;
      },
    };
  }

  function qspi(pins) {
    const { sclk, ssel, ...io } = wires(pins);
    const master = new QspiMaster({ sclk, ssel, io: Object.values(io) });
    let mapped: unknown;
    function access(command, address, tx, rx) {
      time.finish(master.begin(command, address));
      for (const byte of tx) time.finish(master.write(byte, command.dataLines));
      for (const index of rx.keys()) rx[index] = time.finish(master.read(command.dataLines));
      time.finish(master.end());
      return tx.length + rx.length;
    }
    return {
      read: (command, address, buffer) => (mapped ? Status.busy : access(command, address, [], buffer)),
      write: (command, address, bytes) => access(command, address, bytes, []),
      transfer: (value, tx, rx) => access({ instruction: { lines: 1, value }, dataLines: 1 }, 0, tx, rx),
      map(command) {
        mapped = command;
        return Status.ok;
      },
      readMapped: (address, buffer) =>
        mapped ? access(mapped, address, [], buffer) : Status.invalidArgument,
      unmap: () => {
        mapped = undefined;
      },
    };
  }

  function pwm(name) {
    const output = machine.pin(name).connect("PWM");
    let timing = { periodNs: 1e6, pulseNs: 0 };
    const playing = time.play(pwmWaveform(output, () => timing));
    return {
      set(periodUs, pulseUs) {
        if (pulseUs > periodUs) return Status.invalidArgument;
        timing = { periodNs: periodUs * 1000, pulseNs: pulseUs * 1000 };
        return Status.ok;
      },
      close() {
        playing.cancel();
        output.drive(undefined);
      },
    };
  }

  function analogIn(name) {
    let closed = false;
    return {
      fullScaleMillivolts: 3300,
      read: () =>
        closed ? Status.closed : Math.round((machine.pin(name).volts(time.nowNs, 3.3) / 3.3) * 65_535),
      close: () => {
        closed = true;
      },
    };
  }

  function ticker(frequencyHz) {
    let [handler, alarm] = [undefined, undefined];
    const read = () => Math.floor((time.nowNs * frequencyHz) / 1e9) & 0xffff;
    const cancelAlarm = () => alarm?.cancel();
    return {
      frequencyHz,
      bits: 16,
      read,
      cancelAlarm,
      close: cancelAlarm,
      start(next) {
        handler = next;
        cancelAlarm();
      },
      setAlarm: (count) => {
        alarm = time.after((((count - read()) & 0xffff) * 1e9) / frequencyHz, handler);
      },
    };
  }

  function watchdog() {
    let [timeoutMs, bite] = [0, undefined];
    function kick() {
      bite?.cancel();
      bite = time.after(timeoutMs * 1e6, () => machine.onReset("watchdog"));
    }
    return {
      maximumTimeoutMs: 1000,
      kick,
      start(ms) {
        if (ms < 1 || ms > 1000) return Status.invalidArgument;
        if (bite) return Status.busy;
        timeoutMs = ms;
        kick();
        return ms;
      },
    };
  }

  function flash() {
    const memory = new FlashMemory({ base: 0, size: 512, beforeWrite() {} });
    function within(address, length, unit, act) {
      if (address % unit !== 0 || address + length > 512) return Status.invalidArgument;
      return act() ?? Status.ok;
    }
    return {
      start: 0,
      size: 512,
      programSize: 4,
      erasedValue: 0xff,
      firmware: () => ({ start: 0, end: 0 }),
      sectorSize: (address) => within(address, 1, 1, () => 256),
      erase: (address) => within(address, 256, 256, () => memory.erase(address, 256)),
      program: (address, bytes) =>
        within(address, bytes.length, 4, () => {
          for (const [index, byte] of bytes.entries()) memory.write(address + index, byte, 8);
        }),
      read: (address, buffer) =>
        within(address, buffer.length, 1, () =>
          buffer.set(memory.bytes.subarray(address, address + buffer.length)),
        ),
    };
  }

  function crc() {
    let value = 0;
    const supports = ({ width }) => width === 16;
    return {
      supports,
      start(algorithm) {
        value = algorithm.initial;
        return supports(algorithm) ? Status.ok : Status.unsupported;
      },
      update(bytes) {
        for (const byte of bytes) {
          value ^= byte << 8;
          for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
        }
      },
      result: () => value,
      close() {},
    };
  }

  function writeTrace(port, bytes) {
    if (port > 31) return Status.invalidArgument;
    machine.traced[port].push(...bytes);
    return Status.ok;
  }

  return {
    pin,
    pinInterrupt,
    serial,
    i2c,
    spi,
    spiSlave,
    qspi,
    pwm,
    analogIn,
    watchdog,
    flash,
    crc,
    clock: { nowUs: () => standardClock.nowUs(), createAlarm: (ring) => standardClock.createAlarm(ring) },
    dispatcher: { createTask: (callback) => standardDispatcher.createTask(callback) },
    has: () => true,
    ticker: () => ticker(1e6),
    lowPowerTicker: () => ticker(32_768),
    trace: () => ({
      write: writeTrace,
      writeWord: (port, word) => writeTrace(port, new Uint8Array(Uint32Array.of(word).buffer)),
    }),
    random: () => ({
      fill: (buffer) => buffer.set(buffer.map(() => machine.random.uint32())) ?? buffer.length,
      close() {},
    }),
    rtc: () => ({
      isSet: () => epoch !== 0,
      read: () => Math.floor(epoch + time.nowNs / 1e9),
      write(seconds) {
        if (seconds < 0) return Status.invalidArgument;
        epoch = seconds - time.nowNs / 1e9;
        return Status.ok;
      },
    }),
    power: () => ({
      lockDeepSleep: () => locks++,
      unlockDeepSleep() {
        if (locks === 0) return Status.invalidArgument;
        locks--;
        return Status.ok;
      },
      canDeepSleep: () => locks === 0,
      sleep: () => time.step(),
    }),
  };
}
