// Where the L4 has what the drivers of several families use.

import type { ExtiLayout } from "../../drivers/exti-lines.js";
import type { PortLayout } from "../../drivers/gpio-v2.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import type { RtcLayout } from "../../drivers/rtc-counter.js";
import type { CrystalLayout } from "../../drivers/rtc-crystal.js";
import { PWR, PWR_SR1, RCC_CIER, TAMP } from "../../g0-l4-registers.js";
import { RTC, BASE as SHARED_BASE } from "../../registers.js";
import { BASE, IRQ, RCC, RCC_APB2ENR, RCC_CSR } from "./registers.js";

export const PORTS: PortLayout = { base: BASE.GPIOA, clockRegister: BASE.RCC + RCC.AHB2ENR };
export const LINES: ExtiLayout = {
  base: BASE.EXTI,
  selector: BASE.SYSCFG,
  clockRegister: BASE.RCC + RCC.APB2ENR,
  clockMask: RCC_APB2ENR.SYSCFGEN,
};
export const CRYSTAL: CrystalLayout = {
  control: BASE.RCC + RCC.BDCR,
  interrupt: IRQ.RCC,
  enableRegister: BASE.RCC + RCC.CIER,
  enableMask: RCC_CIER.LSERDYIE,
  clearRegister: BASE.RCC + RCC.CICR,
  clearMask: RCC_CIER.LSERDYIE,
};
export const CALENDAR_V2: RtcLayout = {
  isV3: false,
  hasAlarmFlag: true,
  backup: SHARED_BASE.RTC + RTC.BKP0R,
  alarmLine: 18,
  wakeUpLine: 20,
  alarmInterrupt: IRQ.RTC_ALARM,
  wakeUpInterrupt: IRQ.RTC_WKUP,
};
/** That of the L412, L422, L4P5 and L4Q5. */
export const CALENDAR_V3: RtcLayout = {
  isV3: true,
  hasAlarmFlag: false,
  backup: BASE.TAMP + TAMP.BKP0R,
  alarmLine: 18,
  wakeUpLine: 20,
  alarmInterrupt: IRQ.RTC_ALARM,
  wakeUpInterrupt: IRQ.RTC_WKUP,
};
export const RESETS: ResetLayout = {
  flags: BASE.RCC + RCC.CSR,
  clearMask: RCC_CSR.RMVF,
  brownOutMask: 0,
  powerClock: BASE.RCC + RCC.APB1ENR1,
  standbyFlag: SHARED_BASE.PWR + PWR.SR1,
  standbyMask: PWR_SR1.SBF,
  standbyClear: SHARED_BASE.PWR + PWR.SCR,
  standbyClearMask: PWR_SR1.SBF,
};
