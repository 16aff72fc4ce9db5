import type { SpiCapabilities, SpiPort } from "@solder-os/hal";
import type { DriverOptions } from "../waiter.js";
import { BusDevice, type SpiDevice, type SpiDeviceOptions } from "./device.js";
import { SharedPort } from "./shared-port.js";

/** An SPI master. Its devices take turns, each with its own format, rate and select pin. */
export class SpiBus {
  readonly #shared: SharedPort;

  constructor(port: SpiPort, options?: DriverOptions) {
    this.#shared = new SharedPort(port, options);
  }

  get capabilities(): SpiCapabilities {
    return this.#shared.port.capabilities;
  }

  /** Throws if the chip cannot serve the settings, or while another device has the bus. */
  addDevice(options?: SpiDeviceOptions): SpiDevice {
    return new BusDevice(this.#shared, options);
  }

  /** Rejects every pending transfer, closes the port, and disconnects the select pins. */
  close(): void {
    const { port, turns, background, selectPins } = this.#shared;
    turns.close();
    background.close();
    port.close();
    for (const pin of selectPins) pin.disconnect();
    selectPins.length = 0;
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
