// Names follow ST's SVD. A table named after a peripheral holds offsets, and one named after a register holds
// field masks.

export const BASE = { TIM2: 0x4000_0000, USART1: 0x4001_1000, GPIOA: 0x4002_0000, RCC: 0x4002_3800 } as const;
export const IRQ = { USART1: 37 } as const;

export const RCC = { AHB1ENR: 0x30, APB1ENR: 0x40, APB2ENR: 0x44 } as const;
export const RCC_AHB1ENR = { GPIOAEN: 1 << 0 } as const;
export const RCC_APB1ENR = { TIM2EN: 1 << 0 } as const;
export const RCC_APB2ENR = { USART1EN: 1 << 4 } as const;

/** The distance from one GPIO port to the next. */
export const GPIO_STRIDE = 0x400;
export const GPIO = { MODER: 0x00, OTYPER: 0x04, PUPDR: 0x0c, IDR: 0x10, BSRR: 0x18, AFRL: 0x20 } as const;

export const TIM = { CR1: 0x00, EGR: 0x14, CNT: 0x24, PSC: 0x28, ARR: 0x2c } as const;
export const TIM_CR1 = { CEN: 1 << 0 } as const;
export const TIM_EGR = { UG: 1 << 0 } as const;

export const USART = { SR: 0x00, DR: 0x04, BRR: 0x08, CR1: 0x0c } as const;
export const USART_SR = { ORE: 1 << 3, RXNE: 1 << 5, TC: 1 << 6, TXE: 1 << 7 } as const;
export const USART_CR1 = { RE: 1 << 2, TE: 1 << 3, RXNEIE: 1 << 5, TXEIE: 1 << 7, UE: 1 << 13 } as const;
