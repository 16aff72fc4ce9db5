import { expect, test } from "vitest";
import { OTHER_PLLS } from "../src/drivers/clock-tree.js";
import {
  BASE,
  FLASH,
  PWR,
  PWR_CR,
  PWR_CSR,
  RCC,
  RCC_APB1ENR,
  RCC_CR,
  TIM,
  USART,
  USART_CR1,
} from "../src/registers.js";
import { sleep, start, stickBits } from "./nucleo.js";

/** Leaves every PLL, TIM5 and the console's USART running, the last with parity and two stop bits. */
function bootloader(megahertz, power) {
  return (machine) => {
    const { bus } = machine;
    bus.write32(BASE.RCC + RCC.APB1ENR, RCC_APB1ENR.PWREN | RCC_APB1ENR.TIM5EN | RCC_APB1ENR.USART2EN);
    bus.write32(BASE.PWR + PWR.CR, power);
    const external = RCC_CR.HSION | RCC_CR.HSEBYP | RCC_CR.HSEON;
    bus.write32(BASE.RCC + RCC.CR, external);
    bus.write32(BASE.RCC + RCC.PLLCFGR, (1 << 22) | (megahertz << 6) | 4);
    bus.write32(BASE.RCC + RCC.CR, external | RCC_CR.PLLON | OTHER_PLLS.on);
    machine.advance(1e6);
    bus.write32(BASE.FLASH + FLASH.ACR, 5);
    bus.write32(BASE.RCC + RCC.CFGR, (4 << 13) | (5 << 10) | 2);
    bus.write32(BASE.TIM5 + TIM.PSC, 9);
    bus.write32(BASE.TIM5 + TIM.EGR, 1);
    bus.write32(BASE.TIM5 + TIM.CR1, 1);
    bus.write32(BASE.USART2 + USART.BRR, 400);
    bus.write32(BASE.USART2 + USART.CR1, USART_CR1.UE | USART_CR1.M | USART_CR1.PCE);
  };
}

test.each([
  ["behind a bootloader at 180 MHz", bootloader(180, PWR_CR.VOS | PWR_CR.ODEN | PWR_CR.ODSWEN)],
  ["behind a bootloader at 100 MHz and a low voltage", bootloader(100, 1 << 14)],
  ["with a PLL that never locks", (machine) => stickBits(machine, BASE.RCC + RCC.CR, RCC_CR.PLLRDY, 0)],
  ["behind a bootloader that chose standby", bootloader(100, PWR_CR.VOS | PWR_CR.PDDS)],
  [
    "with a voltage that is never ready",
    (machine) => stickBits(machine, BASE.PWR + PWR.CSR, PWR_CSR.VOSRDY, 0),
  ],
  ["with flash that takes no wait states", (machine) => stickBits(machine, BASE.FLASH + FLASH.ACR, 7, 0)],
])("%s, the clock, the console and PWM keep their rates", async (_, prepare) => {
  const { machine, board } = start(prepare);
  const startNs = machine.time.nowNs;
  for (const byte of [0x4f, 0x4b]) machine.core.system.write(byte);
  await machine.run(() => sleep(board, 100_000));
  expect(Math.round((machine.time.nowNs - startNs) / 1e6)).toBe(100);
  expect(machine.console.received).toEqual([0x4f, 0x4b]);

  let edges = 0;
  board.pwm("PA8").set(100, 50);
  machine.pin("PA8").onEdge(() => edges++);
  machine.advance(10.025e6);
  expect(edges).toBe(200);
});
