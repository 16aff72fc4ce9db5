import type { Extent } from "@solder-os/blockdevice";
import type { BlockDevice } from "@solder-os/kvstore-port";

/** Whole sectors of another chip. It is a fraction of the code of a `SlicingBlockDevice`, and trusts its caller's ranges. */
export class DeviceArea implements BlockDevice {
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
  readonly #device: BlockDevice;
  readonly #start: number;
  readonly #onAccess: () => void;

  constructor(device: BlockDevice, { address, size }: Extent, onAccess: () => void) {
    if (!isEdge(device, address) || !isEdge(device, address + size))
      throw new RangeError("the area is not whole sectors of the external flash");
    this.size = size;
    this.readSize = device.readSize;
    this.programSize = device.programSize;
    this.erasedValue = device.erasedValue;
    this.#device = device;
    this.#start = address;
    this.#onAccess = onAccess;
  }

  eraseSize(address: number): number {
    return this.#device.eraseSize(this.#start + address);
  }

  read(address: number, buffer: Uint8Array): number {
    this.#onAccess();
    return this.#device.read(this.#start + address, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    this.#onAccess();
    return this.#device.program(this.#start + address, bytes);
  }

  erase(address: number, size: number): number {
    this.#onAccess();
    return this.#device.erase(this.#start + address, size);
  }

  sync(): number {
    return this.#device.sync();
  }
}

function isEdge(device: BlockDevice, address: number): boolean {
  let edge = 0;
  while (edge < address && edge < device.size) edge += device.eraseSize(edge);
  return edge === address;
}
