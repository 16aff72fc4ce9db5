import { NorFlash } from "@solder-os/blockdevice/sim";
import { expect, it } from "vitest";
import { runWithFaults } from "../tdb/faults.js";
import { Workload } from "../tdb/workload.js";
import { openSecure, provisionedFlash } from "./rig.js";

it.each([4, 16])(
  "is a Map, through reboots and errors of either device, with a program size of %i",
  (programSize) => {
    const geometry = { size: 2560, eraseSize: 128, programSize };
    const flashes = [new NorFlash(geometry), provisionedFlash({ ...geometry, size: 1280 })];
    const workload = new Workload(Number(process.env.SOLDER_SEED ?? 1) + programSize, {
      largest: 90,
      options: (key) => ({ confidential: true, replayProtected: key !== "a" }),
    });
    const open = (devices, readOnly) => openSecure(...devices, { readOnly }).secure;
    expect(runWithFaults(flashes, open, workload, 300).failures).toBeGreaterThan(20);
  },
);
