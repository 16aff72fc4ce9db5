import { assertElements, assertEqual } from "@solder-os/testing";
import type { QspiCommand, QspiLines, QspiPins } from "../qspi.js";
import { Status } from "../status.js";
import { onBench, type Rig } from "./rig.js";

const MEMORY = Array.from({ length: 256 }, (_, index) => (index * 73 + 5) & 0xff);

function command(
  value: number,
  addressLines: QspiLines,
  dummyCycles: number,
  dataLines: QspiLines,
): QspiCommand {
  return {
    instruction: { lines: 1, value },
    address: { lines: addressLines, bytes: 3 },
    dummyCycles,
    dataLines,
  };
}

/** The commands are those of serial NOR flash, which every controller can form. */
export function qspiSuite(rig: Rig, pins: QspiPins): void {
  const quadRead: QspiCommand = { ...command(0xeb, 4, 4, 4), alt: { lines: 4, bytes: 1, value: 0xff } };
  for (const read of [command(0x0b, 1, 8, 1), command(0x3b, 1, 8, 2), command(0x6b, 1, 8, 4), quadRead]) {
    onBench(
      rig,
      `qspi: reads by instruction ${read.instruction?.value}, directly and mapped`,
      (board, bench) => {
        const port = board.qspi(pins);
        const records = bench.qspiTarget(pins, read, MEMORY);
        const buffer = new Uint8Array(7);
        assertEqual(port.read(read, 0x12_3410, buffer), 7, "count");
        assertElements(buffer, MEMORY.slice(0x10, 0x17), "read");
        assertEqual(records[0].header[1], 0x12_3410, "address");
        assertEqual(port.map(read), Status.ok, "map");
        assertEqual(port.read(read, 0, buffer), Status.busy, "read while mapped");
        assertEqual(port.readMapped(0x21, buffer), 7, "mapped count");
        assertElements(buffer, MEMORY.slice(0x21, 0x28), "mapped read");
        port.unmap();
        assertEqual(port.readMapped(0, buffer), Status.invalidArgument, "once unmapped");
      },
    );
  }

  for (const write of [command(0x02, 1, 0, 1), command(0x32, 1, 0, 4)]) {
    onBench(rig, `qspi: writes on ${write.dataLines} lines`, (board, bench) => {
      const port = board.qspi(pins);
      const records = bench.qspiTarget(pins, write);
      assertEqual(port.write(write, 0x100, Uint8Array.from(MEMORY.slice(0, 8))), 8, "count");
      assertEqual(records[0].header[1], 0x100, "address");
      assertElements(records[0].data, MEMORY.slice(0, 8), "written");
    });
  }

  onBench(rig, "qspi: a command transfer sends and then reads", (board, bench) => {
    const port = board.qspi(pins);
    bench.qspiTarget(pins, command(0x03, 1, 0, 1), MEMORY);
    const rx = new Uint8Array(3);
    assertEqual(port.transfer(0x03, Uint8Array.of(0, 0, 9), rx), 6, "count");
    assertElements(rx, MEMORY.slice(9, 12), "read");
  });
}
