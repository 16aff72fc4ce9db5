import { HeapBlockDevice } from "@solder-os/blockdevice";
import { Files, openStorage } from "@solder-os/filesystem";
import { fileSystemTopology } from "@solder-os/kvstore";
import { storage } from "#solder/config";

// QEMU has neither a flash controller nor a flash chip for this board, so RAM stands in for both.
const chip = new HeapBlockDevice({ size: 16_384, eraseSize: 1024, programSize: 4 });
const flash = {
  start: 0,
  size: chip.size,
  firmware: () => ({ start: 0, end: 0 }),
  programSize: chip.programSize,
  erasedValue: chip.erasedValue,
  sectorSize: (address: number) => chip.eraseSize(address),
  read: (address: number, buffer: Uint8Array) => chip.read(address, buffer),
  program: (address: number, bytes: Uint8Array) => chip.program(address, bytes),
  erase: (address: number) => chip.erase(address, chip.eraseSize(address)),
};
const device = new HeapBlockDevice({ size: 32 * 1024, eraseSize: 512 });
const random = (bytes: Uint8Array): void => void bytes.fill(7);

const volume = openStorage(device, storage);
const kv = fileSystemTopology(flash, volume, { ...storage, random });
kv.deviceKey.generateRootOfTrust(random);
kv.set("/kv/pin", "1234", { confidential: true, replayProtected: true });
console.log(
  volume.description,
  new Files(volume).readdirSync("/secrets").join(),
  new TextDecoder().decode(kv.get("pin")),
);
