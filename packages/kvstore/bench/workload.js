// The workload on which the traffic of Mbed OS 6.17.0 was counted, at the block device.

import { HeapBlockDevice, ProfilingBlockDevice } from "@solder-os/blockdevice";

const KEY_COUNT = 64;
const ROUNDS = 10_000;
const SECTOR_SIZE = 4096;

export const mbed = {
  sets: { bytesProgrammed: 730_904, sectorsErased: 178, bytesRead: 1_889_936 },
  mount: { bytesProgrammed: 0, sectorsErased: 0, bytesRead: 27_412 },
  gets: { bytesProgrammed: 0, sectorsErased: 0, bytesRead: 1_240_000 },
};

const keyOf = (number) => `key${String(number).padStart(3, "0")}`;

function valueFor(round) {
  const value = Buffer.alloc(32, round);
  value.writeUInt32LE(round);
  return value;
}

export function profiledDevice(size) {
  return new ProfilingBlockDevice(new HeapBlockDevice({ size, eraseSize: SECTOR_SIZE, programSize: 4 }));
}

export function traffic(device, action) {
  device.resetCounts();
  action();
  const { bytesProgrammed, bytesErased, bytesRead } = device;
  return { bytesProgrammed, sectorsErased: bytesErased / SECTOR_SIZE, bytesRead };
}

export function runBaseline(TDBStore) {
  const device = profiledDevice(64 * 1024);
  let store = new TDBStore(device);
  for (let number = 0; number < KEY_COUNT; number++) store.set(keyOf(number), valueFor(ROUNDS + number));
  const sets = traffic(device, () => {
    for (let round = 0; round < ROUNDS; round++) store.set(keyOf((round * 37) % KEY_COUNT), valueFor(round));
  });
  const mount = traffic(device, () => {
    store = new TDBStore(device);
  });
  const buffer = new Uint8Array(32);
  const gets = traffic(device, () => {
    for (let round = 0; round < ROUNDS; round++) store.getInto(keyOf((round * 37) % KEY_COUNT), buffer);
  });

  // This store's log ends earlier than Mbed's did, which flatters the mount. So it is counted at that length too.
  for (let round = 0; store.check().usedBytes < 16_236; round++)
    store.set(keyOf(round % KEY_COUNT), valueFor(round));
  return { sets, mount, mountOfEqualLog: traffic(device, () => new TDBStore(device)), gets };
}

export function deviceWithKeys(TDBStore, count) {
  const device = profiledDevice(Math.ceil((count * 80) / SECTOR_SIZE + 1) * 2 * SECTOR_SIZE);
  const store = new TDBStore(device);
  for (let number = 0; number < count; number++)
    store.set(`key${String(number).padStart(6, "0")}`, valueFor(number));
  return device;
}
