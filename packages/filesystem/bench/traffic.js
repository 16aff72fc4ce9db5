// Prints the bytes that a device moves for a file that is written 1,000 bytes at a time.

import { HeapBlockDevice, ProfilingBlockDevice } from "@solder-os/blockdevice";
import { Files, formatFat, formatLittlefs, mount } from "../dist/index.js";

const SETUPS = [
  ["littlefs", formatLittlefs, { eraseSize: 4096, programSize: 1 }],
  ["FAT", formatFat, { eraseSize: 512, programSize: 512, readSize: 512 }],
];

function measure(format, geometry, size) {
  const heap = new HeapBlockDevice({ size: 16 * 2 ** 20, ...geometry });
  // Like a card, FAT's device needs no erase.
  if (format === formatFat) Object.assign(heap, { erasedValue: undefined });
  format(heap);
  const device = new ProfilingBlockDevice(heap);
  const files = new Files(mount(device));
  Object.assign(device, { bytesRead: 0 });
  const fd = files.openSync("/log", "w");
  for (let done = 0; done < size; done += 1000) files.writeSync(fd, new Uint8Array(1000));
  files.closeSync(fd);
  return { read: device.bytesRead, programmed: device.bytesProgrammed, erased: device.bytesErased };
}

const rows = {};
for (const [name, format, geometry] of SETUPS) {
  let previous;
  for (const size of [100_000, 1_000_000, 10_000_000]) {
    const traffic = measure(format, geometry, size);
    const total = traffic.read + traffic.programmed + traffic.erased;
    rows[`${name}, ${size} bytes`] = { ...traffic, ratio: previous && Number((total / previous).toFixed(2)) };
    previous = total;
  }
}
console.table(rows);
