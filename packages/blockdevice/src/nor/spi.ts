import { type QspiCommand, type SpiPort, Status } from "@solder-os/hal";
import { type SpiDeviceOptions, SpiLink } from "../spi-link.js";
import type { NorBus } from "./chip.js";
import { NorBlockDevice, type NorOptions } from "./device.js";

/** Forms the commands that have one line. */
class SingleLineBus implements NorBus {
  readonly #link: SpiLink;

  constructor(link: SpiLink) {
    this.#link = link;
  }

  read(command: QspiCommand, address: number, buffer: Uint8Array): number {
    if ((command.dummyCycles ?? 0) % 8 !== 0) return Status.unsupported;
    this.#begin(command, address);
    this.#link.receive(buffer);
    return this.#link.deselect();
  }

  write(command: QspiCommand, address: number, bytes: Uint8Array): number {
    this.#begin(command, address);
    this.#link.send(bytes);
    return this.#link.deselect();
  }

  #begin(command: QspiCommand, address: number): void {
    this.#link.select();
    if (command.instruction !== undefined) this.#link.exchange(command.instruction.value);
    if (command.address !== undefined) this.#link.sendNumber(address, command.address.bytes);
    for (let cycles = command.dummyCycles ?? 0; cycles > 0; cycles -= 8) this.#link.exchange(0xff);
  }
}

/** A serial NOR flash on SPI, which describes itself through SFDP. */
export class SpiNorBlockDevice extends NorBlockDevice {
  constructor(spi: SpiPort, options: SpiDeviceOptions & NorOptions) {
    super(new SingleLineBus(new SpiLink(spi, options)), 1, options);
  }
}
