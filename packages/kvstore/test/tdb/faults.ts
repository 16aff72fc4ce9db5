import { NorFlash } from "@solder-os/blockdevice/sim";
import { expect } from "vitest";
import { failure } from "./rig.js";
import { snapshot } from "./workload.js";

/** Makes one program call drop a bit, and report success. */
function spoilProgram(flash, workload) {
  let skip = workload.below(6);
  flash.program = (address, bytes) => {
    const status = NorFlash.prototype.program.call(flash, address, bytes);
    if (skip-- === 0)
      flash.bytes[address + workload.below(Math.min(bytes.length, 24))] ^= 1 << workload.below(8);
    return status;
  };
}

function injectFault(flash, workload) {
  const kind = workload.below(5);
  if (kind === 4) return spoilProgram(flash, workload);
  flash.fail({
    calls: [["program"], ["erase", "sync"], ["read"], ["program", "erase", "sync", "read"]][kind],
    skip: workload.below(workload.below(2) ? 4 : 40),
    count: [1, 1, 2, Number.POSITIVE_INFINITY][workload.below(4)],
    moment: ["before", "during", "after"][workload.below(3)],
  });
}

/** After a restart, nothing tells a unit that looks erased from one that is. */
function restarted(flash) {
  return new NorFlash({ bytes: flash.bytes, eraseSize: flash.eraseSize(0), programSize: flash.programSize });
}

/** Holds a store to a `Map`, where a change that throws may or may not have been made. */
export function runWithFaults(initialFlashes, open, workload, steps) {
  let flashes = initialFlashes;
  let store = open(flashes, false);
  let model = new Map();
  let failures = 0;
  for (let step = 0; step < steps; step++) {
    const { name, after, run } = workload.next(store, model);
    const flash = flashes[workload.below(flashes.length)];
    const isFaulty = workload.below(3) === 0;
    if (isFaulty) injectFault(flash, workload);
    const outcome = failure(run);
    flash.restore();
    delete flash.program;

    if (workload.below(6) === 0) {
      flashes = flashes.map(restarted);
      store = open(flashes, false);
    }
    const found = snapshot(store);
    if (outcome === "no error") {
      expect(found, `step ${step} (${name})`).toEqual(after);
    } else {
      expect(outcome).toMatch(isFaulty ? /^(READ|WRITE)_FAILED/ : /^no error/);
      expect([model, after], `step ${step} (${name})`).toContainEqual(found);
      failures++;
    }
    model = found;
    expect(snapshot(open(flashes, true)), `the flash after step ${step}`).toEqual(model);
  }
  return { store, failures };
}
