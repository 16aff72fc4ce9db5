import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SdBlockDevice, SpiNorBlockDevice } from "../src/index.js";
import { conforms, counting, readBack } from "./boards.js";
import { onAspeed, onStellaris, startQemu } from "./qtest.js";

/** Runs the suite on one of QEMU's devices, and checks the addresses against the image behind it. */
function checkAgainstQemu(size, machineArguments, kind, connect, Device) {
  let folder: string;
  let qemu: ReturnType<typeof startQemu>;
  let bench: ReturnType<typeof connect>;
  const image = () => join(folder, "image.bin");
  const marked = size - 0x2_0000;

  beforeAll(() => {
    folder = fs.mkdtempSync(join(tmpdir(), "solder-qemu-"));
    const file = fs.openSync(image(), "w");
    fs.ftruncateSync(file, size);
    fs.writeSync(file, counting(1024), 0, 1024, marked);
    fs.closeSync(file);
    const drive = `if=${kind},format=raw,file=${image().replaceAll(",", ",,")}`;
    qemu = startQemu(folder, [...machineArguments, "-drive", drive]);
    bench = connect(qemu);
  });
  afterAll(() => {
    qemu.stop();
    fs.rmSync(folder, { recursive: true });
  });

  test("has the size of the image, and the bytes near its end", () => {
    const device = new Device(bench.port, bench.options);
    expect([device.size, readBack(device, marked, 1024)]).toEqual([size, counting(1024)]);
  });
  conforms(() => bench, Device);
}

describe.each([
  ["n25q256a", 2 ** 25],
  ["mx25l25635f", 2 ** 25],
  ["w25q256", 2 ** 25],
  ["w25q512jv", 2 ** 26],
  ["mx66l1g45g", 2 ** 27],
])("QEMU's %s", (model, size) => {
  checkAgainstQemu(size, ["-M", `ast2500-evb,fmc-model=${model}`], "mtd", onAspeed, SpiNorBlockDevice);
});

describe.each([
  [1, 2 ** 26],
  [2, 2 ** 30],
  [2, 2 ** 36],
])("QEMU's SD card of version %i and %i bytes", (version, size) => {
  const machine = ["-M", "lm3s6965evb", "-global", `sd-card.spec_version=${version}`];
  checkAgainstQemu(size, machine, "sd", onStellaris, SdBlockDevice);
});
