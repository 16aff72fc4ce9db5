// Where the F4 has what the drivers of several families use.

import type { ExtiLayout } from "../../drivers/exti-lines.js";
import type { PortLayout } from "../../drivers/gpio-v2.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import type { RtcLayout } from "../../drivers/rtc-counter.js";
import type { CrystalLayout } from "../../drivers/rtc-crystal.js";
import { BASE, IRQ, PWR, PWR_CR, PWR_CSR, RCC, RCC_APB2ENR, RCC_CIR, RCC_CSR, RTC } from "../../registers.js";

export const PORTS: PortLayout = { base: BASE.GPIOA, clockRegister: BASE.RCC + RCC.AHB1ENR };
export const LINES: ExtiLayout = {
  base: BASE.EXTI,
  selector: BASE.SYSCFG,
  clockRegister: BASE.RCC + RCC.APB2ENR,
  clockMask: RCC_APB2ENR.SYSCFGEN,
};
export const CRYSTAL: CrystalLayout = {
  control: BASE.RCC + RCC.BDCR,
  interrupt: IRQ.RCC,
  enableRegister: BASE.RCC + RCC.CIR,
  enableMask: RCC_CIR.LSERDYIE,
  clearRegister: BASE.RCC + RCC.CIR,
  clearMask: RCC_CIR.LSERDYC,
};
export const CALENDAR: RtcLayout = {
  isV3: false,
  hasAlarmFlag: true,
  backup: BASE.RTC + RTC.BKP0R,
  alarmLine: 17,
  wakeUpLine: 22,
  alarmInterrupt: IRQ.RTC_Alarm,
  wakeUpInterrupt: IRQ.RTC_WKUP,
};
export const RESETS: ResetLayout = {
  flags: BASE.RCC + RCC.CSR,
  clearMask: RCC_CSR.RMVF,
  brownOutMask: RCC_CSR.BORRSTF,
  powerClock: BASE.RCC + RCC.APB1ENR,
  standbyFlag: BASE.PWR + PWR.CSR,
  standbyMask: PWR_CSR.SBF,
  standbyClear: BASE.PWR + PWR.CR,
  standbyClearMask: PWR_CR.CSBF,
};
