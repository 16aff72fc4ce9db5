import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { fits, part } from "../range.js";

const NONE = -1;

/**
 * Reads and programs single bytes on a device with larger units. A unit that is programmed in part waits in RAM
 * until `sync`, or until another needs its place.
 *
 * Flash takes a unit only once, so adding to one that has left RAM gives `denied`, and changes nothing. A device with
 * no `erasedValue`, such as a card, has the unit written again, and a power cut meanwhile can spoil all of it.
 */
export class BufferedBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number = 1;
  readonly programSize: number = 1;
  readonly erasedValue: number | undefined;
  readonly #device: BlockDevice;
  readonly #pending: Uint8Array;
  readonly #scratch: Uint8Array;
  #pendingAddress = NONE;
  /** Why bytes that were accepted never reached the device. The next `sync` reports it. */
  #loss: number = StorageStatus.ok;

  constructor(device: BlockDevice) {
    this.#device = device;
    this.size = device.size;
    this.erasedValue = device.erasedValue;
    this.#pending = new Uint8Array(device.programSize);
    this.#scratch = new Uint8Array(device.programSize);
  }

  eraseSize(address: number): number {
    return this.#device.eraseSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (!fits(address, buffer.length, this.size, 1)) return StorageStatus.invalidArgument;
    for (let done = 0; done < buffer.length; ) {
      const at = address + done;
      const count = this.#nextCount(at, buffer.length - done, this.#device.readSize);
      const status = this.#readPart(at, buffer, done, count);
      if (status < 0) return status;
      done += count;
    }
    if (this.#pendingAddress === NONE) return StorageStatus.ok;
    const end = Math.min(address + buffer.length, this.#pendingAddress + this.#pending.length);
    for (let at = Math.max(address, this.#pendingAddress); at < end; at++) {
      buffer[at - address] = this.#pending[at - this.#pendingAddress];
    }
    return StorageStatus.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, 1)) return StorageStatus.invalidArgument;
    if (bytes.length === 0) return StorageStatus.ok;
    const unit = this.#pending.length;
    const end = address + bytes.length;
    let status = this.#checkUnitAround(address) || this.#checkUnitAround(end);
    // The unit at the end may be the one in RAM, and must then be completed before that at the start displaces it.
    const lastUnit = end - (end % unit);
    const split = lastUnit === this.#pendingAddress && lastUnit > address ? lastUnit - address : bytes.length;
    if (status === StorageStatus.ok && split < bytes.length)
      status = this.#hold(lastUnit, bytes, split, end - lastUnit);
    for (let done = 0; status === StorageStatus.ok && done < split; ) {
      const at = address + done;
      const count = this.#nextCount(at, split - done, unit);
      status =
        count < unit ? this.#hold(at, bytes, done, count) : this.#programUnits(at, part(bytes, done, count));
      done += count;
    }
    return status;
  }

  erase(address: number, size: number): number {
    const status = this.#device.erase(address, size);
    if (status === StorageStatus.ok || status === StorageStatus.ioError) this.#forget(address, size);
    return status;
  }

  sync(): number {
    this.#flush();
    const status = this.#device.sync() || this.#loss;
    this.#loss = StorageStatus.ok;
    return status;
  }

  /** The length of the next step: a part of one unit, or whole units. */
  #nextCount(address: number, remaining: number, unit: number): number {
    const offset = address % unit;
    return offset > 0 || remaining < unit
      ? Math.min(remaining, unit - offset)
      : remaining - (remaining % unit);
  }

  #readPart(address: number, buffer: Uint8Array, done: number, count: number): number {
    if (count >= this.#device.readSize) return this.#device.read(address, part(buffer, done, count));
    const offset = address % this.#scratch.length;
    const status = this.#device.read(address - offset, this.#scratch);
    for (let index = 0; index < count; index++) buffer[done + index] = this.#scratch[offset + index];
    return status;
  }

  /** Whether the unit that an edge of a program cuts through can still take it. */
  #checkUnitAround(edge: number): number {
    const start = edge - (edge % this.#scratch.length);
    if (start === edge || start === this.#pendingAddress || this.erasedValue === undefined)
      return StorageStatus.ok;
    const status = this.#device.read(start, this.#scratch);
    return status < 0 || this.#isErased(this.#scratch) ? status : StorageStatus.denied;
  }

  #hold(address: number, bytes: Uint8Array, done: number, count: number): number {
    const offset = address % this.#pending.length;
    const start = address - offset;
    if (start !== this.#pendingAddress) {
      let status = this.#flush();
      if (this.erasedValue !== undefined) this.#pending.fill(this.erasedValue);
      else status ||= this.#device.read(start, this.#pending);
      if (status < 0) return status;
      this.#pendingAddress = start;
    }
    for (let index = 0; index < count; index++) this.#pending[offset + index] = bytes[done + index];
    return StorageStatus.ok;
  }

  #programUnits(address: number, bytes: Uint8Array): number {
    this.#forget(address, bytes.length);
    return this.#device.program(address, bytes);
  }

  #forget(address: number, length: number): void {
    if (this.#pendingAddress >= address && this.#pendingAddress < address + length)
      this.#pendingAddress = NONE;
  }

  #flush(): number {
    const address = this.#pendingAddress;
    this.#pendingAddress = NONE;
    // A unit that looks erased must also be erased, or it would be programmed twice.
    if (address === NONE || this.#isErased(this.#pending)) return StorageStatus.ok;
    const status = this.#device.program(address, this.#pending);
    if (status < 0) this.#loss = status;
    return status;
  }

  #isErased(bytes: Uint8Array): boolean {
    for (const byte of bytes) {
      if (byte !== this.erasedValue) return false;
    }
    return true;
  }
}
