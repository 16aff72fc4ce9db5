// Where the F1 has what the drivers of several families use.

import type { ExtiLayout } from "../../drivers/exti-lines.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import type { CrystalLayout } from "../../drivers/rtc-crystal.js";
import { PWR, PWR_CR, PWR_CSR, RCC_CIR, RCC_CSR, BASE as SHARED_BASE } from "../../registers.js";
import { BASE, IRQ, RCC, RCC_APB2ENR } from "./registers.js";

/** Nominal. */
export const WATCHDOG_CYCLES_PER_MS = 40;

export const LINES: ExtiLayout = {
  base: BASE.EXTI,
  selector: BASE.AFIO,
  clockRegister: BASE.RCC + RCC.APB2ENR,
  clockMask: RCC_APB2ENR.AFIOEN,
};
export const CRYSTAL: CrystalLayout = {
  control: BASE.RCC + RCC.BDCR,
  interrupt: IRQ.RCC,
  enableRegister: BASE.RCC + RCC.CIR,
  enableMask: RCC_CIR.LSERDYIE,
  clearRegister: BASE.RCC + RCC.CIR,
  clearMask: RCC_CIR.LSERDYC,
};
export const RESETS: ResetLayout = {
  flags: BASE.RCC + RCC.CSR,
  clearMask: RCC_CSR.RMVF,
  brownOutMask: 0,
  powerClock: BASE.RCC + RCC.APB1ENR,
  standbyFlag: SHARED_BASE.PWR + PWR.CSR,
  standbyMask: PWR_CSR.SBF,
  standbyClear: SHARED_BASE.PWR + PWR.CR,
  standbyClearMask: PWR_CR.CSBF,
};
