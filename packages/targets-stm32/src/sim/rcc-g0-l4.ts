import { type RegisterSpec, SimError } from "@solder-os/sim";
import { USB_HZ } from "../chips/clock-search.js";
import type { PllLimits } from "../chips/g0-l4-pll.js";
import { HIGHEST_VOLTAGE, PllSource } from "../drivers/power-control.js";
import * as g0Clocks from "../families/g0/clocks.js";
import * as g0Layout from "../families/g0/layout.js";
import * as g0 from "../families/g0/registers.js";
import * as g0Limits from "../families/g0/solver.js";
import * as l4Clocks from "../families/l4/clocks.js";
import * as l4Layout from "../families/l4/layout.js";
import * as l4 from "../families/l4/registers.js";
import * as l4Limits from "../families/l4/solver.js";
import { field } from "../fields.js";
import { PWR, PWR_CR1, PWR_SR1 } from "../g0-l4-registers.js";
import { RCC_CR } from "../registers.js";
import {
  bitsOf,
  busDividerOf,
  type Oscillator,
  pllRegister,
  type RccModel,
  type RccVariant,
  requireRange,
} from "./rcc.js";

// These fields of PLLCFGR, and these bits of CR, are the same in both families.
const { PLLSRC, PLLM, PLLN } = g0.RCC_PLLCFGR;
const INTERNAL = { on: g0.RCC_CR.HSION, ready: g0.RCC_CR.HSIRDY, hertz: g0Clocks.INTERNAL_HZ };

const factor = (rcc: RccModel, mask: number): number => rcc.registers.field("PLLCFGR", mask);
const isPllExternal = (rcc: RccModel): boolean => factor(rcc, PLLSRC) === PllSource.external;

function oscillatorHz(rcc: RccModel, limits: PllLimits, outputEnable: number): number {
  if (!isPllExternal(rcc) && factor(rcc, PLLSRC) !== PllSource.internal)
    throw new SimError("the PLL has no source");
  if (!rcc.registers.has("PLLCFGR", outputEnable)) throw new SimError("that output of the PLL is off");
  const input = (isPllExternal(rcc) ? rcc.externalHz : INTERNAL.hertz) / (factor(rcc, PLLM) + 1);
  const oscillator = input * factor(rcc, PLLN);
  requireRange("the PLL's input", input, ...limits.inputHz);
  requireRange("the PLL's oscillator", oscillator, ...limits.oscillatorHz);
  return oscillator;
}

function powerRegisters(rcc: RccModel, ownBits = 0): Record<string, RegisterSpec> {
  return {
    CR: { offset: PWR.CR1, bits: bitsOf(PWR_CR1) | ownBits, reset: field(PWR_CR1.VOS, HIGHEST_VOLTAGE) },
    SR1: { offset: PWR.SR1, access: "read-only" },
    SR2: { offset: PWR.SR2, access: "read-only" },
    SCR: {
      offset: PWR.SCR,
      bits: PWR_SR1.SBF,
      read: () => 0,
      write: (value) => rcc.power.setBits("SR1", value, false),
    },
  };
}

function requireStopMode(rcc: RccModel, deepest: number): void {
  if (rcc.power.field("CR", PWR_CR1.LPMS) > deepest)
    throw new SimError("the model has no standby or shutdown");
}

function requireNoLossInStop2(rcc: RccModel, hasSram3: boolean): void {
  if (hasSram3 && !rcc.power.has("CR", l4.PWR_CR1.RRSTP))
    throw new SimError("stop 2 loses what SRAM3 holds: set PWR.CR1.RRSTP");
  if (rcc.clockedUnits.some(({ name }) => name === "DAC1"))
    throw new SimError("the DAC does not keep its level in stop 2");
}

export const G0_RCC: RccVariant = {
  base: g0.BASE.RCC,
  offsets: g0.RCC,
  configuration: g0.RCC_CFGR,
  oscillators: [{ ...INTERNAL, code: g0Clocks.Source.internal }],
  codes: g0Clocks.Source,
  crystal: g0Layout.CRYSTAL,
  resets: g0Layout.RESETS,
  waitStateHz: g0Limits.WAIT_STATE_HZ,
  registers: (rcc) => ({
    PLLCFGR: pllRegister(rcc, g0.RCC.PLLCFGR, 0x1000, bitsOf(g0.RCC_PLLCFGR)),
    CCIPR: { offset: g0.RCC.CCIPR, bits: bitsOf(g0.RCC_CCIPR) },
  }),
  powerRegisters,
  isPllExternal,
  pllHz: (rcc) =>
    oscillatorHz(rcc, g0Limits.PLL, g0.RCC_PLLCFGR.PLLREN) / (factor(rcc, g0.RCC_PLLCFGR.PLLR) + 1),
  busDivider: (rcc, gate) =>
    gate < g0.RCC.APBENR1 ? 1 : busDividerOf(rcc.registers.field("CFGR", g0.RCC_CFGR.PPRE)),
  requireLimits: (rcc) => requireRange("the core", rcc.coreHz, 0, g0Limits.FASTEST_HZ),
  requireGeneratorClock(rcc) {
    if (rcc.registers.get("CCIPR") !== g0Limits.GENERATOR_CLOCK)
      throw new SimError("the model's generator needs half of the core's clock");
  },
  stop(rcc) {
    requireStopMode(rcc, g0Clocks.STOP_1);
    return undefined;
  },
};

export function l4Rcc(chip: string): RccVariant {
  const { fastestHz, waitStateHz } = l4Limits.limitsOf(chip);
  const isPlus = l4Limits.PLUS.test(chip);
  const internal: Oscillator = { ...INTERNAL, code: l4Clocks.Source.internal };
  const multispeed = {
    code: l4Clocks.Source.multispeed,
    on: l4.RCC_CR.MSION,
    ready: l4.RCC_CR.MSIRDY,
    hertz: 4e6,
  };
  return {
    base: l4.BASE.RCC,
    offsets: l4.RCC,
    configuration: l4.RCC_CFGR,
    oscillators: [multispeed, internal],
    codes: l4Clocks.Source,
    crystal: l4Layout.CRYSTAL,
    resets: l4Layout.RESETS,
    waitStateHz,
    registers: (rcc) => ({
      PLLCFGR: pllRegister(rcc, l4.RCC.PLLCFGR, 0x1000, bitsOf(l4.RCC_PLLCFGR)),
      CCIPR: { offset: l4.RCC.CCIPR, bits: l4.RCC_CCIPR.CLK48SEL },
    }),
    powerRegisters: (rcc) => ({
      ...powerRegisters(rcc, isPlus ? l4.PWR_CR1.RRSTP : 0),
      CR2: { offset: l4.PWR.CR2, bits: l4.PWR_CR2.IOSV },
      ...(isPlus && { CR5: { offset: l4.PWR.CR5, bits: l4.PWR_CR5.R1MODE, reset: l4.PWR_CR5.R1MODE } }),
    }),
    isPllExternal,
    pllHz: (rcc) =>
      oscillatorHz(rcc, l4Limits.PLL, l4.RCC_PLLCFGR.PLLREN) / (2 * factor(rcc, l4.RCC_PLLCFGR.PLLR) + 2),
    busDivider(rcc, gate) {
      if (gate < l4.RCC.APB1ENR1) return 1;
      return busDividerOf(
        rcc.registers.field("CFGR", gate === l4.RCC.APB2ENR ? l4.RCC_CFGR.PPRE2 : l4.RCC_CFGR.PPRE1),
      );
    },
    coreDivider: (rcc) => (rcc.registers.field("CFGR", l4.RCC_CFGR.HPRE) === l4Clocks.HALVED ? 2 : 1),
    requireLimits(rcc, previous) {
      const hasSwitched = ((rcc.registers.get("CFGR") ^ previous) & l4.RCC_CFGR.SWS) !== 0;
      const isBoosted = isPlus && !rcc.power.has("CR5", l4.PWR_CR5.R1MODE) && !hasSwitched;
      requireRange(
        "the core, as it is set up,",
        rcc.coreHz,
        0,
        isBoosted ? fastestHz : l4Limits.FASTEST_WITHOUT_BOOST_HZ,
      );
    },
    requireGeneratorClock(rcc) {
      const isChosen = rcc.registers.field("CCIPR", l4.RCC_CCIPR.CLK48SEL) === l4Clocks.FROM_PLL;
      if (!isChosen || !rcc.registers.has("CR", RCC_CR.PLLRDY))
        throw new SimError("the 48 MHz clock needs the PLL");
      const hertz =
        oscillatorHz(rcc, l4Limits.PLL, l4.RCC_PLLCFGR.PLLQEN) / (2 * factor(rcc, l4.RCC_PLLCFGR.PLLQ) + 2);
      requireRange("the 48 MHz clock", hertz, rcc.coreHz / 16, USB_HZ + 1);
    },
    stop(rcc) {
      requireStopMode(rcc, l4Clocks.STOP_2);
      if (rcc.power.field("CR", PWR_CR1.LPMS) === l4Clocks.STOP_2) requireNoLossInStop2(rcc, isPlus);
      return rcc.registers.has("CFGR", l4.RCC_CFGR.STOPWUCK) ? internal : multispeed;
    },
  };
}
