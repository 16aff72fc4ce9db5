import {
  DataFlashBlockDevice,
  FlashBlockDevice,
  QspiNorBlockDevice,
  SdBlockDevice,
  SpiNorBlockDevice,
} from "@solder-os/blockdevice";
import { board } from "@solder-os/board";

const { clock } = board;
const spi = board.spi({ sclk: "D13", mosi: "D11", miso: "D12" });
const qspi = board.qspi({
  sclk: "P0.19",
  ssel: "P0.17",
  io0: "P0.20",
  io1: "P0.21",
  io2: "P0.22",
  io3: "P0.23",
});
const bytes = new Uint8Array(512);
for (const device of [
  new FlashBlockDevice(board.flash(), { address: 0xf_0000, size: 0x1_0000 }),
  new SpiNorBlockDevice(spi, { select: board.pin("D10"), clock }),
  new QspiNorBlockDevice(qspi, { clock }),
  new DataFlashBlockDevice(spi, { select: board.pin("D9"), clock }),
  new SdBlockDevice(spi, { select: board.pin("D8"), clock }),
]) {
  console.log(
    device.erase(0, device.eraseSize(0)),
    device.program(0, bytes),
    device.read(0, bytes),
    device.sync(),
  );
}
