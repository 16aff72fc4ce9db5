import { EspModel, type ModelAccessPoint } from "@solder-os/modem/sim";
import { M24srModel, Phone } from "@solder-os/nfc/sim";
import { attachI2cTarget, type I2cLines, type Machine, UartPeer } from "@solder-os/sim";
import { PINS } from "../src/hardware.js";
import { LM75_ADDRESS } from "../src/thermometer.js";
import { LOOPBACK, type Servers } from "./servers.js";

export const GREENHOUSE = {
  ssid: "Greenhouse",
  password: "correct horse",
  security: "wpa2",
  bssid: "02:00:00:00:00:02",
  channel: 6,
  rssi: -50,
  dnsServers: [LOOPBACK],
} as const satisfies ModelAccessPoint;

/** The far end of the node's serial port. */
export interface SerialLine {
  send(bytes: Uint8Array): void;
  onByte: ((byte: number) => void) | undefined;
}

const TAG_BYTES = 512;
const BUSY_MS = 200;

/** The line, bit by bit, on the pins of a simulated board. */
export function serialPins(machine: Machine): SerialLine {
  const lines = { tx: machine.pin(PINS.tx), rx: machine.pin(PINS.rx) };
  return new UartPeer(machine.time, lines, { baudRate: 115_200 });
}

/** It warms by half a degree at each reading, and starts again after sixteen. */
function attachThermometer(machine: Machine, lines: I2cLines): void {
  let readings = 0;
  let bytes: number[] = [];
  const device = {
    start(address: number, isReading: boolean): boolean {
      if (address !== LM75_ADDRESS) return false;
      if (!isReading) return true;
      const value = 256 * 20 + 128 * (readings++ % 16);
      bytes = [value >> 8, value & 0xff];
      return true;
    },
    write: (): boolean => true,
    read: (): number => bytes.shift() ?? 0xff,
  };
  attachI2cTarget(machine.time, lines, device, "the LM75");
}

/** The models of what is wired to the node, from one power-up to the next power cut. */
export class Devices {
  readonly tag: M24srModel;
  readonly phone: Phone;
  readonly modem: EspModel;
  #steps: NodeJS.Timeout | undefined;
  #stepsLeft = 0;

  constructor(machine: Machine, line: SerialLine, servers: Servers) {
    const i2c = { scl: machine.pin(PINS.scl), sda: machine.pin(PINS.sda) };
    attachThermometer(machine, i2c);
    this.tag = new M24srModel(machine, { ...i2c, gpo: machine.pin(PINS.tagBusy) }, { size: TAG_BYTES });
    this.phone = new Phone(this.tag);

    this.modem = new EspModel({ accessPoints: [GREENHOUSE], ports: servers.ports });
    line.onByte = (byte) => {
      this.#slowTime();
      void this.modem.write(Uint8Array.of(byte));
    };
    void this.#relayReplies(line);
  }

  setWifi(isOn: boolean): void {
    this.#slowTime();
    this.modem.setAccessPoints(isOn ? [GREENHOUSE] : []);
  }

  resetModem(): void {
    this.#slowTime();
    this.modem.reset();
  }

  close(): void {
    this.modem.close();
  }

  async #relayReplies(line: SerialLine): Promise<void> {
    const buffer = new Uint8Array(4096);
    for (let count = await this.modem.read(buffer); count > 0; count = await this.modem.read(buffer)) {
      this.#slowTime();
      line.send(buffer.slice(0, count));
    }
  }

  /**
   * The modem's model uses real sockets, and virtual time would leap to the node's timeout before they had answered.
   * So for a while it moves in steps of a millisecond, each a turn of Node's event loop.
   */
  #slowTime(): void {
    this.#stepsLeft = BUSY_MS;
    this.#steps ??= setInterval(() => {
      if (--this.#stepsLeft > 0) return;
      clearInterval(this.#steps);
      this.#steps = undefined;
    }, 1);
  }
}
