import { SimError } from "@solder-os/sim";
import { USB_HZ } from "../chips/clock-search.js";
import { INTERNAL_HZ, Source } from "../families/f4/clocks.js";
import { CRYSTAL, RESETS } from "../families/f4/layout.js";
import { type ClockLimits, PLL_INPUT_HZ } from "../families/f4/limits.js";
import { field } from "../fields.js";
import { BASE, PWR, PWR_CR, PWR_CSR, RCC, RCC_CFGR, RCC_CR, RCC_PLLCFGR } from "../registers.js";
import { bitsOf, busDividerOf, pllRegister, type RccModel, type RccVariant, requireRange } from "./rcc.js";

/** From the PLL's lock until the regulator has its voltage. It is our estimate. */
const SCALING_NS = 10e3;

const isPllExternal = (rcc: RccModel): boolean => rcc.registers.has("PLLCFGR", RCC_PLLCFGR.PLLSRC);
const factor = (rcc: RccModel, mask: number): number => rcc.registers.field("PLLCFGR", mask);

/** The chosen scale takes effect only while the PLL runs. */
function hasVoltage(rcc: RccModel): boolean {
  return rcc.registers.has("CR", RCC_CR.PLLRDY) && rcc.nowNs >= rcc.lockedNs + SCALING_NS;
}

function busDivider(rcc: RccModel, gate: number): number {
  if (gate !== RCC.APB1ENR && gate !== RCC.APB2ENR) return 1;
  return busDividerOf(rcc.registers.field("CFGR", gate === RCC.APB1ENR ? RCC_CFGR.PPRE1 : RCC_CFGR.PPRE2));
}

export function f4Rcc(limits: ClockLimits): RccVariant {
  function oscillatorHz(rcc: RccModel): number {
    const input = (isPllExternal(rcc) ? rcc.externalHz : INTERNAL_HZ) / factor(rcc, RCC_PLLCFGR.PLLM);
    const oscillator = input * factor(rcc, RCC_PLLCFGR.PLLN);
    requireRange("the PLL's input", input, ...PLL_INPUT_HZ);
    requireRange("the PLL's oscillator", oscillator, ...limits.oscillatorHz);
    return oscillator;
  }
  function drive({ power }: RccModel, control: number): void {
    if (control & PWR_CR.ODEN && !limits.overDrive) throw new SimError("this chip has no over-drive");
    if (control & PWR_CR.ODSWEN && !(control & PWR_CR.ODEN)) throw new SimError("ODSWEN needs ODEN");
    power.setBits("CSR", PWR_CSR.ODRDY, (control & PWR_CR.ODEN) !== 0);
    power.setBits("CSR", PWR_CSR.ODSWRDY, (control & PWR_CR.ODSWEN) !== 0);
  }
  return {
    base: BASE.RCC,
    offsets: RCC,
    configuration: RCC_CFGR,
    oscillators: [{ code: Source.internal, on: RCC_CR.HSION, ready: RCC_CR.HSIRDY, hertz: INTERNAL_HZ }],
    codes: Source,
    crystal: CRYSTAL,
    resets: RESETS,
    waitStateHz: limits.waitStateHz,
    registers: (rcc) => ({ PLLCFGR: pllRegister(rcc, RCC.PLLCFGR, 0x2400_3010) }),
    powerRegisters: (rcc) => ({
      CR: {
        offset: PWR.CR,
        reset: field(PWR_CR.VOS, limits.scales[limits.scales.length - 1].code),
        bits: bitsOf(PWR_CR),
        write(value, previous) {
          if ((value ^ previous) & PWR_CR.VOS && rcc.isPllOn)
            throw new SimError("the voltage scale changes while the PLL runs");
          if (previous & PWR_CR.ODSWEN && !(value & PWR_CR.ODEN))
            throw new SimError("ST's driver clears ODSWEN, and only then ODEN");
          if (value & PWR_CR.CSBF) rcc.power.setBits("CSR", PWR_CSR.SBF, false);
          rcc.power.setBits("CR", PWR_CR.CSBF, false);
          drive(rcc, value);
        },
      },
      CSR: {
        offset: PWR.CSR,
        access: "read-only",
        read: (stored) => stored | (hasVoltage(rcc) ? PWR_CSR.VOSRDY : 0),
      },
    }),
    isPllExternal,
    pllHz: (rcc) => oscillatorHz(rcc) / (2 * factor(rcc, RCC_PLLCFGR.PLLP) + 2),
    busDivider,
    choosesStandby: (rcc) => rcc.power.has("CR", PWR_CR.PDDS),
    requireLimits(rcc) {
      if (rcc.registers.field("CFGR", RCC_CFGR.SWS) === Source.pll && !hasVoltage(rcc))
        throw new SimError("the voltage is not ready: wait for PWR.CSR.VOSRDY");
      const scale = limits.scales.find(({ code }) => code === rcc.power.field("CR", PWR_CR.VOS));
      if (scale === undefined) throw new SimError("that voltage scale is a reserved one");
      const isRaised = rcc.power.has("CSR", PWR_CSR.ODSWRDY) && scale === limits.scales.at(-1);
      const { coreHz, apb1Hz, apb2Hz } = (isRaised && limits.overDrive) || { ...limits, ...scale };
      requireRange("the core, at its voltage,", rcc.coreHz, 0, coreHz);
      requireRange("APB1", rcc.coreHz / busDivider(rcc, RCC.APB1ENR), 0, apb1Hz);
      requireRange("APB2", rcc.coreHz / busDivider(rcc, RCC.APB2ENR), 0, apb2Hz);
    },
    requireGeneratorClock(rcc) {
      if (!rcc.registers.has("CR", RCC_CR.PLLRDY)) throw new SimError("the 48 MHz clock needs the PLL");
      requireRange(
        "the 48 MHz clock",
        oscillatorHz(rcc) / factor(rcc, RCC_PLLCFGR.PLLQ),
        rcc.coreHz / 16,
        USB_HZ + 1,
      );
    },
    /** Stop mode ends over-drive. */
    stop(rcc) {
      rcc.power.setBits("CR", PWR_CR.ODEN | PWR_CR.ODSWEN, false);
      drive(rcc, 0);
      return undefined;
    },
  };
}
