// Where the G0 has what the drivers of several families use.

import type { PortLayout } from "../../drivers/gpio-v2.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import type { RtcLayout } from "../../drivers/rtc-counter.js";
import type { CrystalLayout } from "../../drivers/rtc-crystal.js";
import { SHARER_STEP } from "../../drivers/sharing-nvic.js";
import { PWR, PWR_SR1, RCC_CIER, TAMP } from "../../g0-l4-registers.js";
import { BASE as SHARED_BASE } from "../../registers.js";
import { BASE, IRQ, RCC, RCC_CSR } from "./registers.js";

export const PORTS: PortLayout = { base: BASE.GPIOA, clockRegister: BASE.RCC + RCC.IOPENR };
export const CRYSTAL: CrystalLayout = {
  control: BASE.RCC + RCC.BDCR,
  interrupt: IRQ.RCC,
  enableRegister: BASE.RCC + RCC.CIER,
  enableMask: RCC_CIER.LSERDYIE,
  clearRegister: BASE.RCC + RCC.CICR,
  clearMask: RCC_CIER.LSERDYIE,
};
export const CALENDAR: RtcLayout = {
  isV3: true,
  hasAlarmFlag: true,
  backup: BASE.TAMP + TAMP.BKP0R,
  alarmLine: 19,
  wakeUpLine: 19,
  alarmInterrupt: IRQ.RTC_TAMP + SHARER_STEP,
  wakeUpInterrupt: IRQ.RTC_TAMP + 2 * SHARER_STEP,
};
export const RESETS: ResetLayout = {
  flags: BASE.RCC + RCC.CSR,
  clearMask: RCC_CSR.RMVF,
  brownOutMask: 0,
  powerClock: BASE.RCC + RCC.APBENR1,
  standbyFlag: SHARED_BASE.PWR + PWR.SR1,
  standbyMask: PWR_SR1.SBF,
  standbyClear: SHARED_BASE.PWR + PWR.SCR,
  standbyClearMask: PWR_SR1.SBF,
};
