import { expect, test } from "vitest";
import { takeResetReason } from "../src/drivers/reset-reason.js";
import { RESETS } from "../src/families/f4/layout.js";
import { BASE, PWR, PWR_CR, PWR_CSR, RCC, RCC_CSR } from "../src/registers.js";
import { createBoard, createModel } from "../src/sim/nucleo-f446re.js";

test.each([
  [["BORRSTF", "PADRSTF", "PORRSTF"], "power-on"],
  [["BORRSTF", "PADRSTF"], "brown-out"],
  [["PADRSTF"], "pin"],
  [["PADRSTF", "SFTRSTF"], "software"],
  [["PADRSTF", "WDGRSTF"], "watchdog"],
  [["PADRSTF", "WWDGRSTF"], "watchdog"],
  [["PADRSTF", "LPWRRSTF"], "unknown"],
  [[], "unknown"],
])("the flags %j mean %s", (names, reason) => {
  const flags = names.reduce((sum, name) => sum + RCC_CSR[name], 0);
  expect(takeResetReason(createModel().bus, RESETS, flags)).toBe(reason);
});

test("a start from standby is a wake-up, and its flag is cleared", () => {
  const written = new Map();
  const bus = {
    read32: (address) => (address === BASE.PWR + PWR.CSR ? PWR_CSR.SBF : 0),
    write32: (address, value) => written.set(address, value),
  };
  expect(takeResetReason(bus, RESETS, 0)).toBe("wake-up");
  expect(written.get(BASE.PWR + PWR.CR)).toBe(PWR_CR.CSBF);
});

test.each([true, false])(
  "the board agrees with its watchdog (which asks first: %s), and clears the flags",
  (isFirst) => {
    const machine = createModel();
    const board = createBoard(machine.bus, machine.core);
    machine.flagReset("watchdog");
    if (isFirst) board.watchdog();
    expect([board.resetReason(), board.watchdog().causedReset(), board.resetReason()]).toEqual([
      "watchdog",
      true,
      "watchdog",
    ]);
    expect(machine.bus.read32(BASE.RCC + RCC.CSR)).toBe(0);
  },
);

test.each([
  ["pin", "pin"],
  ["program", "software"],
])("the model's reset by the %s gives the reason %s", (cause, reason) => {
  const machine = createModel();
  machine.flagReset(cause);
  expect(createBoard(machine.bus, machine.core).resetReason()).toBe(reason);
});
