import { flashSizeOf, readChips } from "../src/chips/tables.js";
import { drives, useOf } from "../src/chips/uses.js";
import { F1 } from "../src/families/f1/family.js";
import * as f1 from "../src/families/f1/solver.js";
import { F4 } from "../src/families/f4/family.js";
import * as f4 from "../src/families/f4/limits.js";
import { G0 } from "../src/families/g0/family.js";
import { L4 } from "../src/families/l4/family.js";
import * as l4 from "../src/families/l4/solver.js";

const FAMILIES = [
  { family: F4, limitsOf: f4.limitsOf, crystal: "25 MHz" },
  { family: G0, limitsOf: () => 0, crystal: "16 MHz" },
  { family: L4, limitsOf: l4.limitsOf, crystal: "8 MHz" },
  { family: F1, limitsOf: f1.limitsOf, crystal: "8 MHz" },
];

/** Chips with much flash come first, since the program of every driver must fit. Then those with many pins. */
function distinctChips({ family, limitsOf }) {
  const pinCount = (chip) => chip.packages[0].pins.length;
  const roomOf = (chip) => Math.min(flashSizeOf(chip), 128 * 1024);
  const chips = readChips(`stm32${family.name}`).sort(
    (a, b) => roomOf(b) - roomOf(a) || pinCount(b) - pinCount(a),
  );
  const keys = chips.map((chip) => {
    const versions = chip.units
      .filter((unit) => unit.version && drives({ family, chip }, unit))
      .map(({ kind, version }) => `${kind} ${version}`);
    return JSON.stringify([[...new Set(versions)].sort(), limitsOf(chip.name)]);
  });
  return chips.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function boardFor({ family, limitsOf, crystal }, chip) {
  const hasEthernet = chip.units.some((unit) => useOf({ family, chip }, unit) === "ethernet");
  return {
    chip: chip.name,
    clock: { crystal, rtcCrystal: true, ...(limitsOf(chip.name).overDrive && { frequency: "180 MHz" }) },
    // Ethernet's MDIO is on PA2.
    console: hasEthernet ? { tx: "PD5", rx: "PD6" } : { tx: "PA2", rx: "PA3" },
    button: { pin: "PC13" },
    pins: { A0: "PA0", A1: "PA4", D6: "PA8", D11: "PB5", D12: "PA6", D13: "PA5", D14: "PB9", D15: "PB8" },
    ethernet: hasEthernet ? { txEn: "PG11", txd0: "PG13", txd1: "PG14" } : undefined,
  };
}

/** A chip for each set of versions of the units that we drive, and each line of clock limits. */
export const VARIANTS = FAMILIES.flatMap((each) => distinctChips(each).map((chip) => boardFor(each, chip)));
