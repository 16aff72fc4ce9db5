import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { invalidArgument } from "../error.js";
import { fits, isSectorBoundary, LONGEST_WALK, part } from "../range.js";

function takesUnits(device: BlockDevice, readSize: number, programSize: number): boolean {
  if (readSize % device.readSize !== 0 || programSize % device.programSize !== 0) return false;
  if (programSize % readSize !== 0 || device.size % programSize !== 0) return false;
  if (programSize === device.programSize) return true;
  for (let at = 0, count = 0; at < device.size && count < LONGEST_WALK; count++) {
    at += device.eraseSize(at);
    if (at % programSize !== 0) return false;
  }
  return true;
}

/** Devices end to end. The units for reading and programming are the largest among them. */
export class ChainingBlockDevice implements BlockDevice {
  readonly size: number = 0;
  readonly readSize: number = 1;
  readonly programSize: number = 1;
  /** Undefined unless all the devices agree. */
  readonly erasedValue: number | undefined;
  readonly #links: { readonly device: BlockDevice; readonly start: number; readonly end: number }[] = [];

  constructor(devices: readonly BlockDevice[]) {
    if (devices.length === 0) throw invalidArgument("a chain needs at least one device");
    this.erasedValue = devices[0].erasedValue;
    for (const device of devices) {
      this.#links.push({ device, start: this.size, end: this.size + device.size });
      this.size += device.size;
      this.readSize = Math.max(this.readSize, device.readSize);
      this.programSize = Math.max(this.programSize, device.programSize);
      if (device.erasedValue !== this.erasedValue) this.erasedValue = undefined;
    }
    for (let index = 0; index < devices.length; index++) {
      if (devices.indexOf(devices[index]) < index)
        throw invalidArgument(`device ${index} is in the chain twice`);
      if (takesUnits(devices[index], this.readSize, this.programSize)) continue;
      const units = `${this.readSize} bytes for reading and ${this.programSize} for programming`;
      throw invalidArgument(`device ${index} does not divide into the chain's units, ${units}`);
    }
  }

  eraseSize(address: number): number {
    for (const { device, start, end } of this.#links) {
      if (address < end) return device.eraseSize(address - start);
    }
    return StorageStatus.invalidArgument;
  }

  read(address: number, buffer: Uint8Array): number {
    if (!fits(address, buffer.length, this.size, this.readSize)) return StorageStatus.invalidArgument;
    return this.#spread("read", address, buffer.length, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, this.programSize)) return StorageStatus.invalidArgument;
    return this.#spread("program", address, bytes.length, bytes);
  }

  erase(address: number, size: number): number {
    if (!fits(address, size, this.size, 1)) return StorageStatus.invalidArgument;
    const last = address + size;
    for (const { device, start, end } of this.#links) {
      if (last <= start || last >= end) continue;
      if (address >= start) return device.erase(address - start, size);
      // The last device would refuse only after the others had erased their parts.
      if (!isSectorBoundary(device, last - start)) return StorageStatus.invalidArgument;
    }
    return this.#spread("erase", address, size, undefined);
  }

  /** Syncs every device, even after one has failed. */
  sync(): number {
    let status: number = StorageStatus.ok;
    for (const { device } of this.#links) status = device.sync() || status;
    return status;
  }

  #spread(
    call: "read" | "program" | "erase",
    address: number,
    length: number,
    bytes: Uint8Array | undefined,
  ): number {
    for (const { device, start, end } of this.#links) {
      const from = Math.max(address, start);
      const count = Math.min(address + length, end) - from;
      if (count <= 0) continue;
      let status: number;
      if (bytes === undefined) status = device.erase(from - start, count);
      else if (call === "read") status = device.read(from - start, part(bytes, from - address, count));
      else status = device.program(from - start, part(bytes, from - address, count));
      if (status < 0) return status;
    }
    return StorageStatus.ok;
  }
}
