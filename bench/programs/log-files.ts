import { HeapBlockDevice } from "@solder-os/blockdevice";
import { Files, formatLittlefs, mountLittlefs } from "@solder-os/filesystem";

const NOTES = 20;
const LOG = "/logs/big";

const notePath = (number: number): string => `/logs/note${number < 10 ? "0" : ""}${number}`;

function writeAll(files: Files, chunk: Uint8Array): number {
  let total = 0;
  files.mkdirSync("/logs");
  for (let number = 0; number < NOTES; number++) {
    const note = files.openSync(notePath(number), "w");
    total += files.writeSync(note, chunk, 0, 20);
    files.closeSync(note);
  }
  const log = files.openSync(LOG, "w");
  for (let number = 0; number < 240; number++) {
    chunk[0] = number;
    total += files.writeSync(log, chunk);
    if (number % 40 === 39) files.fsyncSync(log);
  }
  files.closeSync(log);
  files.close();
  return total;
}

function readAll(files: Files, chunk: Uint8Array): number {
  let total = 0;
  const log = files.openSync(LOG);
  while (files.readSync(log, chunk) > 0) total += chunk[0] + chunk[99];
  files.closeSync(log);
  for (let number = 0; number < NOTES; number++) {
    const note = files.openSync(notePath(number));
    total += files.readSync(note, chunk);
    files.closeSync(note);
  }
  return total;
}

/** Formats a littlefs in RAM, writes 20 small files and one of 24,000 bytes, mounts it again and reads all back. */
export function logToFiles(): number {
  const device = new HeapBlockDevice({ size: 20 * 4096, eraseSize: 4096, readSize: 16, programSize: 16 });
  const chunk = new Uint8Array(100);
  for (let index = 0; index < chunk.length; index++) chunk[index] = index;
  formatLittlefs(device);
  const written = writeAll(new Files(mountLittlefs(device)), chunk);
  return written + readAll(new Files(mountLittlefs(device)), chunk);
}
