// Which of a chip's units the drivers serve, and by which signals.

import type { Family } from "./family.js";
import type { ChipFacts, ChipUnit } from "./tables.js";

/** For each table of routes, its roles and the data sheet's names for their signals. */
export const SIGNALS = {
  serial: { tx: "TX", rx: "RX", rts: "RTS", cts: "CTS" },
  i2c: { scl: "SCL", sda: "SDA" },
  spi: { sclk: "SCK", mosi: "MOSI", miso: "MISO", ssel: "NSS" },
  qspi: { sclk: "CLK", ssel: "BK1_NCS", io0: "BK1_IO0", io1: "BK1_IO1", io2: "BK1_IO2", io3: "BK1_IO3" },
  can: { tx: "TX", rx: "RX" },
  analogOut: { first: "OUT1", second: "OUT2" },
  pwm: { 1: "CH1", 2: "CH2", 3: "CH3", 4: "CH4" },
  ethernet: {
    refClk: "REF_CLK",
    mdio: "MDIO",
    mdc: "MDC",
    crsDv: "CRS_DV",
    rxd0: "RXD0",
    rxd1: "RXD1",
    txEn: "TX_EN",
    txd0: "TXD0",
    txd1: "TXD1",
  },
} as const;

export type Use = keyof typeof SIGNALS;

export interface Member {
  readonly family: Family;
  readonly chip: ChipFacts;
}

/** The causes of the one interrupt that a driver takes, for a timer, for I2C, for CAN, and for all others. */
const CAUSES = ["CC", "EV", "TX", "GLOBAL"];
/** Above the number of any unit. */
const LAST = 100;

export function findUnit(chip: ChipFacts, name: string): ChipUnit | undefined {
  return chip.units.find((unit) => unit.name === name);
}

export function unitNamed(chip: ChipFacts, name: string): ChipUnit {
  const unit = findUnit(chip, name);
  if (unit === undefined) throw new RangeError(`the ${chip.name} has no ${name}`);
  return unit;
}

/** -1 if it has none. */
export function interruptOf({ interrupts }: ChipUnit): number {
  return CAUSES.flatMap((cause) => interrupts.find(([each]) => each === cause)?.[1] ?? [])[0] ?? -1;
}

export function useOf({ family, chip }: Member, { name }: ChipUnit): Use | undefined {
  const use = (Object.keys(family.uses) as Use[]).find((each) => family.uses[each]?.test(name));
  return use === "pwm" && name === family.timersOf(chip).clock ? undefined : use;
}

/**
 * In the order in which a pin that reaches several takes them. An LPUART comes last. PWM starts from the highest
 * number, so as to leave TIM2, which may have 32 bits, and it takes the ticker's timer last.
 */
export function unitsFor(member: Member, use: Use): ChipUnit[] {
  const { spare } = member.family.timersOf(member.chip);
  const rankOf = ({ name }: ChipUnit): number => {
    const number = Number(name.replace(/^.*\D/, ""));
    if (name === spare || name.startsWith("LP")) return LAST + number;
    return use === "pwm" ? -number : number;
  };
  return member.chip.units
    .filter((unit) => useOf(member, unit) === use)
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** Whether the unit has a driver, or is set up by the board itself. */
export function drives(member: Member, unit: ChipUnit): boolean {
  const { family, chip } = member;
  return (
    useOf(member, unit) !== undefined ||
    family.setsUp(unit) ||
    Object.values(family.timersOf(chip)).includes(unit.name)
  );
}

/** Whether that driver can use a signal, such as "TX". */
export function routes(member: Member, unit: ChipUnit, signal: string): boolean {
  const use = useOf(member, unit);
  if (use !== undefined) return Object.values<string>(SIGNALS[use]).includes(signal);
  return drives(member, unit) && /^(ADC\d_IN\d+|RCC_OSC(32)?_(IN|OUT))$/.test(`${unit.name}_${signal}`);
}
