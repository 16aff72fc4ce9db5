import { BASE, IRQ, RCC, RCC_AHB1ENR, RCC_APB1ENR, RCC_APB2ENR } from "../../registers.js";
import { Trait, type Unit } from "../../units.js";

// These are the same on every STM32F4 that has them. A board's module declares its chip's other units.

export const USART1: Unit = {
  name: "USART1",
  base: BASE.USART1,
  interrupt: IRQ.USART1,
  clockRegister: BASE.RCC + RCC.APB2ENR,
  resetRegister: BASE.RCC + RCC.APB2RSTR,
  clockMask: RCC_APB2ENR.USART1EN,
  traits: 0,
};
export const USART2: Unit = {
  name: "USART2",
  base: BASE.USART2,
  interrupt: IRQ.USART2,
  clockRegister: BASE.RCC + RCC.APB1ENR,
  resetRegister: BASE.RCC + RCC.APB1RSTR,
  clockMask: RCC_APB1ENR.USART2EN,
  traits: 0,
};
export const USART3: Unit = {
  name: "USART3",
  base: BASE.USART3,
  interrupt: IRQ.USART3,
  clockRegister: BASE.RCC + RCC.APB1ENR,
  resetRegister: BASE.RCC + RCC.APB1RSTR,
  clockMask: RCC_APB1ENR.USART3EN,
  traits: 0,
};
export const TIM2: Unit = {
  name: "TIM2",
  base: BASE.TIM2,
  interrupt: IRQ.TIM2,
  clockRegister: BASE.RCC + RCC.APB1ENR,
  resetRegister: BASE.RCC + RCC.APB1RSTR,
  clockMask: RCC_APB1ENR.TIM2EN,
  traits: Trait.wide,
};
export const ADC1: Unit = {
  name: "ADC1",
  base: BASE.ADC1,
  interrupt: IRQ.ADC,
  clockRegister: BASE.RCC + RCC.APB2ENR,
  resetRegister: BASE.RCC + RCC.APB2RSTR,
  clockMask: RCC_APB2ENR.ADC1EN,
  traits: 0,
};
export const DMA1: Unit = {
  name: "DMA1",
  base: BASE.DMA1,
  interrupt: IRQ.DMA1_Stream0,
  clockRegister: BASE.RCC + RCC.AHB1ENR,
  resetRegister: BASE.RCC + RCC.AHB1RSTR,
  clockMask: RCC_AHB1ENR.DMA1EN,
  traits: 0,
};
export const DMA2: Unit = {
  name: "DMA2",
  base: BASE.DMA2,
  interrupt: IRQ.DMA2_Stream0,
  clockRegister: BASE.RCC + RCC.AHB1ENR,
  resetRegister: BASE.RCC + RCC.AHB1RSTR,
  clockMask: RCC_AHB1ENR.DMA2EN,
  traits: 0,
};
