import { SimError } from "@solder-os/sim";
import { INTERNAL_HZ, Source } from "../families/f1/clocks.js";
import { CRYSTAL, RESETS } from "../families/f1/layout.js";
import { BASE, RCC, RCC_CFGR, RCC_CFGR2 } from "../families/f1/registers.js";
import { APB1_HZ, type ClockLimits, WAIT_STATE_HZ } from "../families/f1/solver.js";
import { PWR, PWR_CR, PWR_CSR, RCC_CR } from "../registers.js";
import { busDividerOf, pllRegister, type RccModel, type RccVariant, requireRange } from "./rcc.js";

const isPllExternal = (rcc: RccModel): boolean => rcc.registers.has("CFGR", RCC_CFGR.PLLSRC);

function busDivider(rcc: RccModel, gate: number): number {
  if (gate === RCC.AHBENR) return 1;
  return busDividerOf(rcc.registers.field("CFGR", gate === RCC.APB1ENR ? RCC_CFGR.PPRE1 : RCC_CFGR.PPRE2));
}

export function f1Rcc(limits: ClockLimits): RccVariant {
  const hasPredivider = limits.largestDivider > 2;
  return {
    base: BASE.RCC,
    offsets: RCC,
    configuration: RCC_CFGR,
    oscillators: [{ code: Source.internal, on: RCC_CR.HSION, ready: RCC_CR.HSIRDY, hertz: INTERNAL_HZ }],
    codes: Source,
    crystal: CRYSTAL,
    resets: RESETS,
    waitStateHz: WAIT_STATE_HZ,
    registers: (rcc) => ({
      ...(hasPredivider && { CFGR2: pllRegister(rcc, RCC.CFGR2, 0, RCC_CFGR2.PREDIV1) }),
    }),
    powerRegisters: (rcc) => ({
      CR: {
        offset: PWR.CR,
        bits: PWR_CR.LPDS | PWR_CR.PDDS | PWR_CR.CSBF | PWR_CR.DBP,
        readOnlyBits: PWR_CR.CSBF,
        write: (value) => rcc.power.setBits("CSR", value & PWR_CR.CSBF ? PWR_CSR.SBF : 0, false),
      },
      CSR: { offset: PWR.CSR, access: "read-only" },
    }),
    isPllExternal,
    pllHz(rcc) {
      const { registers } = rcc;
      const divider =
        1 + (hasPredivider ? registers.get("CFGR2") : registers.field("CFGR", RCC_CFGR.PLLXTPRE));
      const input = isPllExternal(rcc) ? rcc.externalHz / divider : INTERNAL_HZ / 2;
      const output = input * (registers.field("CFGR", RCC_CFGR.PLLMUL) + 2);
      requireRange("the PLL's input", input, ...limits.inputHz);
      requireRange("the PLL", output, ...limits.outputHz);
      return output;
    },
    busDivider,
    choosesStandby: (rcc) => rcc.power.has("CR", PWR_CR.PDDS),
    requireLimits(rcc, previous) {
      const changed = rcc.registers.get("CFGR") ^ previous;
      if (rcc.isPllOn && changed & (RCC_CFGR.PLLSRC | RCC_CFGR.PLLXTPRE | RCC_CFGR.PLLMUL))
        throw new SimError("the PLL is running");
      requireRange("APB1", rcc.coreHz / busDivider(rcc, RCC.APB1ENR), 0, APB1_HZ);
    },
  };
}
