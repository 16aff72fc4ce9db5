// Writes two files in turn on the nRF51's own flash, in a directory that splits, and reads them after a remount.

import { FlashBlockDevice } from "@solder-os/blockdevice";
import { board } from "@solder-os/board";
import { Files, mountLittlefs, openLittlefs } from "@solder-os/filesystem";

const SIZE = 12_000;
const device = new FlashBlockDevice(board.flash(), { address: 0x2_c000, size: 0x1_4000 });
const chunk = new Uint8Array(100);

function write(): void {
  // QEMU's flash starts as zeros, not erased.
  using files = new Files(openLittlefs(device, { formatIfInvalid: true, blockSize: 4096, blockCycles: 3 }));
  files.mkdirSync("/logs");
  for (let note = 0; note < 70; note++) files.writeFileSync(`/logs/note ${note}`, "a note");
  const both = [files.openSync("/logs/first", "w"), files.openSync("/logs/second", "w")];
  for (let position = 0; position < SIZE; position += chunk.length) {
    for (let file = 0; file < both.length; file++) {
      for (let index = 0; index < chunk.length; index++) chunk[index] = (position + index + file) % 251;
      files.writeSync(both[file], chunk);
      if (position % 2000 === 0) files.fsyncSync(both[file]);
    }
  }
}

function countIntact(path: string, file: number): number {
  using files = new Files(mountLittlefs(device));
  const fd = files.openSync(path);
  let intact = 0;
  for (let position = 0; files.readSync(fd, chunk) > 0; position += chunk.length) {
    for (let index = 0; index < chunk.length; index++)
      if (chunk[index] === (position + index + file) % 251) intact++;
  }
  return intact;
}

write();
console.log(`${countIntact("/logs/first", 0)} ${countIntact("/logs/second", 1)}`);
