import type { Bus } from "@solder-os/hal";
import { field } from "../fields.js";
import { modify } from "../rcc.js";
import { BASE, FLASH, FLASH_ACR, RCC, RCC_CFGR, RCC_CR, RCC_PLLCFGR } from "../registers.js";

// The highest rate that needs no over-drive, at the voltage scale that a reset selects.
export const CORE_HZ = 168_000_000;
export const APB1_HZ = 42_000_000;
/** Half of what the bus can take. SPI1 divides it by at most 256, and every SPI port must reach down to 200 kHz. */
export const APB2_HZ = 42_000_000;

/** One for each further 30 MHz, at 2.7 V or more. */
const WAIT_STATES = 5;
const DIVIDE_BY_4 = 5;
const SOURCE_PLL = 2;
/** Some milliseconds at 16 MHz. An external clock is ready within a few of its cycles. */
const EXTERNAL_POLLS = 4000;

/** Uses an 8 MHz clock on OSC_IN, or the less exact internal oscillator if none comes. */
function selectPllInput(bus: Bus): number {
  const control = BASE.RCC + RCC.CR;
  modify(bus, control, 0, RCC_CR.HSEBYP);
  modify(bus, control, 0, RCC_CR.HSEON);
  for (let poll = 0; poll < EXTERNAL_POLLS; poll++) {
    if ((bus.read32(control) & RCC_CR.HSERDY) !== 0) return RCC_PLLCFGR.PLLSRC | field(RCC_PLLCFGR.PLLM, 4);
  }
  modify(bus, control, RCC_CR.HSEON, 0);
  return field(RCC_PLLCFGR.PLLM, 8);
}

/** Brings the core from its 16 MHz to `CORE_HZ`, after a reset or stop mode. */
export function startClocks(bus: Bus): void {
  // A pending interrupt can keep the chip out of stop mode, and a running PLL must not be set up again.
  if ((bus.read32(BASE.RCC + RCC.CR) & RCC_CR.PLLON) !== 0) return;
  const { PLLM, PLLN, PLLP, PLLQ, PLLSRC } = RCC_PLLCFGR;
  // 2 MHz in, times 168, over 2 for the core and over 7 for USB.
  const pll = selectPllInput(bus) | field(PLLN, 168) | field(PLLQ, 7);
  modify(bus, BASE.RCC + RCC.PLLCFGR, PLLM | PLLN | PLLP | PLLQ | PLLSRC, pll);
  modify(bus, BASE.RCC + RCC.CR, 0, RCC_CR.PLLON);
  while ((bus.read32(BASE.RCC + RCC.CR) & RCC_CR.PLLRDY) === 0) {}

  bus.write32(BASE.FLASH + FLASH.ACR, WAIT_STATES | FLASH_ACR.PRFTEN | FLASH_ACR.ICEN | FLASH_ACR.DCEN);
  while ((bus.read32(BASE.FLASH + FLASH.ACR) & FLASH_ACR.LATENCY) !== WAIT_STATES) {}
  const buses = field(RCC_CFGR.PPRE1, DIVIDE_BY_4) | field(RCC_CFGR.PPRE2, DIVIDE_BY_4);
  bus.write32(BASE.RCC + RCC.CFGR, buses);
  bus.write32(BASE.RCC + RCC.CFGR, buses | field(RCC_CFGR.SW, SOURCE_PLL));
  while ((bus.read32(BASE.RCC + RCC.CFGR) & RCC_CFGR.SWS) !== field(RCC_CFGR.SWS, SOURCE_PLL)) {}
}
