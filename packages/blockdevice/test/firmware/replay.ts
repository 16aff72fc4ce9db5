import { DataFlashBlockDevice, SdBlockDevice, SpiNorBlockDevice } from "@solder-os/blockdevice";
import { assertElements, assertEqual, test } from "@solder-os/testing";

function open(kind, spi, options) {
  if (kind === "nor") return new SpiNorBlockDevice(spi, options);
  return kind === "sd" ? new SdBlockDevice(spi, options) : new DataFlashBlockDevice(spi, options);
}

/** Erases, programs and reads the end of a device, and returns its size. */
export function exercise(kind, spi, options) {
  const device = open(kind, spi, options);
  const erased = Math.max(device.eraseSize(0), 2 * Math.min(device.eraseSize(0), 1024));
  const bytes = new Uint8Array(1024).map((_, index) => index % 251);
  const buffer = new Uint8Array(1024);
  assertEqual(device.erase(device.size - erased, erased), 0, "erase");
  assertEqual(device.program(device.size - 1024, bytes), 0, "program");
  assertEqual(device.read(device.size - 1024, buffer), 0, "read");
  assertElements(buffer, bytes, "bytes");
  return device.size;
}

/** The transcript has four hexadecimal digits a frame: the byte that must be sent, and the answer. */
export function replay(kind, size, transcript) {
  let frames = 0;
  let timeUs = 0;
  function exchange(sent) {
    const frame = Number.parseInt(transcript.slice(frames * 4, frames * 4 + 4), 16);
    if (sent !== frame >> 8) assertEqual(sent, frame >> 8, `frame ${frames}`);
    frames++;
    return frame & 0xff;
  }
  function transfer(tx, rx, fill) {
    for (const byte of tx) exchange(byte);
    for (let index = 0; index < rx.length; index++) rx[index] = exchange(fill);
    return tx.length + rx.length;
  }
  const spi = { capabilities: { minimumHz: 1 }, configure: () => 1, exchange, transfer };
  const options = { select: { configureOutput() {}, write() {} }, clock: { nowUs: () => timeUs++ } };
  test(kind, () => {
    assertEqual(exercise(kind, spi, options), size, "size");
    assertEqual(frames * 4, transcript.length, "length of the transcript");
  });
}
