import type {
  Board,
  Bus,
  I2cPins,
  Processor,
  QspiCommand,
  QspiPins,
  SerialSettings,
  SpiFormat,
  SpiPins,
  SpiSlavePins,
} from "@solder-os/hal";
import type { Bench, Edge, I2cScript, QspiRecord, Rig } from "@solder-os/hal/conformance";
import { SimError } from "./error.js";
import type { Machine } from "./machine.js";
import { CanPeer } from "./protocols/can.js";
import type { EthernetCable } from "./protocols/ethernet.js";
import { attachI2cTarget } from "./protocols/i2c.js";
import { I2cPeer } from "./protocols/i2c-master.js";
import { attachQspiTarget } from "./protocols/qspi.js";
import { RadioPeer } from "./protocols/radio.js";
import { attachSpiTarget, type SpiLines, SpiMaster } from "./protocols/spi.js";
import { UartPeer } from "./protocols/uart.js";
import type { Terminal, Wire } from "./wire.js";

const SUPPLY_VOLTS = 3.3;

class ModelBench implements Bench {
  readonly #machine: Machine;
  readonly #probes = new Map<Wire, Terminal>();

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  nowUs(): number {
    return this.#machine.time.nowNs / 1000;
  }

  wait(durationUs: number): void {
    this.#machine.advance(durationUs * 1000);
  }

  drive(pin: string, level: boolean | undefined): void {
    const wire = this.#machine.pin(pin);
    const probe = this.#probes.get(wire) ?? wire.connect("the bench");
    this.#probes.set(wire, probe);
    probe.drive(level);
  }

  level(pin: string): boolean | undefined {
    return this.#machine.pin(pin).state;
  }

  setMillivolts(pin: string, millivolts: number): void {
    this.#machine.pin(pin).voltage = millivolts / 1000;
  }

  millivolts(pin: string): number {
    return this.#machine.pin(pin).volts(this.#machine.time.nowNs, SUPPLY_VOLTS) * 1000;
  }

  canPeer(bitRate: number): CanPeer {
    return new CanPeer(this.#machine.can, bitRate);
  }

  radioPeer(channel: number): RadioPeer {
    return new RadioPeer(this.#machine.air, channel);
  }

  recordEdges(pin: string): Edge[] {
    const edges: Edge[] = [];
    this.#machine.pin(pin).onEdge((level) => edges.push({ timeUs: this.nowUs(), level }));
    return edges;
  }

  recordResets(): string[] {
    const causes: string[] = [];
    this.#machine.onReset = (cause) => void causes.push(cause);
    return causes;
  }

  traced(port: number): number[] {
    return this.#machine.traced[port];
  }

  placeInFlash(bytes: Uint8Array<ArrayBuffer>): void {
    this.#machine.bus.placeInFlash(bytes);
  }

  uartPeer(settings: SerialSettings, baudRate: number): UartPeer {
    const lines = {
      tx: this.#machine.pin(settings.tx),
      rx: this.#machine.pin(settings.rx),
      rts: this.#optional(settings.rts),
    };
    return new UartPeer(this.#machine.time, lines, { ...settings, baudRate });
  }

  ethernet(): EthernetCable {
    if (this.#machine.ethernet) return this.#machine.ethernet;
    throw new SimError("the model has no Ethernet cable");
  }

  spiTarget(pins: SpiPins, format: SpiFormat, replies: readonly (number | undefined)[]): number[] {
    const received: number[] = [];
    attachSpiTarget(this.#spiLines(pins), {
      format,
      peek: () => replies[received.length],
      receive: (frame) => void received.push(frame),
    });
    return received;
  }

  spiMaster(pins: SpiSlavePins, format: SpiFormat): (frames: readonly number[]) => number[] {
    const master = new SpiMaster(this.#spiLines(pins));
    master.select(false);
    master.configure(format, 200_000);
    return (frames) => {
      let replies: number[] | undefined;
      this.#machine.time.play(master.transfer(frames), (result) => {
        replies = result;
      });
      while (replies === undefined) this.wait(10);
      return replies;
    };
  }

  i2cTarget(pins: I2cPins, script: I2cScript): string[] {
    const log: string[] = [];
    const replies = [...(script.replies ?? [])];
    let room = script.accepts ?? Infinity;
    const lines = { scl: this.#machine.pin(pins.scl), sda: this.#machine.pin(pins.sda) };
    attachI2cTarget(this.#machine.time, lines, {
      stretchNs: (script.stretchUs ?? 0) * 1000,
      start(address, reading) {
        log.push(`${reading ? "R" : "W"}${address}`);
        return address === script.address;
      },
      write(byte) {
        log.push(`${byte}`);
        return room-- > 0;
      },
      read() {
        log.push("read");
        return replies.shift() ?? 0xff;
      },
      stop: () => void log.push("stop"),
    });
    return log;
  }

  i2cMaster(pins: I2cPins): I2cPeer {
    return new I2cPeer(this.#machine.time, {
      scl: this.#machine.pin(pins.scl),
      sda: this.#machine.pin(pins.sda),
    });
  }

  qspiTarget(pins: QspiPins, command: QspiCommand, memory?: readonly number[]): QspiRecord[] {
    const records: QspiRecord[] = [];
    const [sclk, ssel, ...io] = [pins.sclk, pins.ssel, pins.io0, pins.io1, pins.io2, pins.io3].map((name) =>
      this.#machine.pin(name),
    );
    const { instruction, address, alt, dummyCycles = 0, dataLines: lines } = command;
    attachQspiTarget({ sclk, ssel, io }, function* () {
      const header: number[] = [];
      const data: number[] = [];
      if (instruction) header.push(yield { receive: 1, lines: instruction.lines });
      if (instruction && header[0] !== instruction.value) {
        // A controller may poll the status register by itself. Zeros say that the device is ready.
        while (header[0] === 0x05) yield { send: 0, lines: 1 };
        return;
      }
      records.push({ header, data });
      const start = address ? yield { receive: address.bytes, lines: address.lines } : 0;
      if (address) header.push(start);
      if (alt) header.push(yield { receive: alt.bytes, lines: alt.lines });
      yield { dummyCycles };
      for (let index = start; ; index++) {
        if (memory) yield { send: memory[index % memory.length], lines };
        else data.push(yield { receive: 1, lines });
      }
    });
    return records;
  }

  #optional(pin: string | undefined): Wire | undefined {
    return pin === undefined ? undefined : this.#machine.pin(pin);
  }

  #spiLines(pins: SpiPins): SpiLines {
    return {
      sclk: this.#machine.pin(pins.sclk),
      mosi: this.#optional(pins.mosi),
      miso: this.#optional(pins.threeWire ? pins.mosi : pins.miso),
      ssel: this.#optional(pins.ssel),
    };
  }
}

/** Runs each case of a conformance suite on a fresh model, with a freshly started board. */
export function modelRig<Model extends Machine>(
  createModel: () => Model,
  createBoard: (bus: Bus, processor: Processor, model: Model) => Board,
): Rig {
  const run = (body: (board: Board, bench: Bench) => void | Promise<void>): Promise<void> => {
    const machine = createModel();
    return machine.run(() => body(createBoard(machine.bus, machine.core, machine), new ModelBench(machine)), {
      limitMs: 60_000,
    });
  };
  return { run, runOnBench: run };
}
