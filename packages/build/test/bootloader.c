// A bootloader that starts the app at APP. It leaves behind what a careless one would: interrupts masked, one
// pending, and VTOR at its own table. With FORWARD it passes exceptions on, as one for a Cortex-M0 must.
#include <stdint.h>

#define TEXT(value) #value
#define EXPANDED(value) TEXT(value)
#define KEPT_RAM ((volatile uint32_t *)0x20000000)
#define NVIC_ISER ((volatile uint32_t *)0xe000e100)
#define NVIC_ISPR ((volatile uint32_t *)0xe000e200)
#define SPARE_INTERRUPT 20

void boot(void) {
  const uint32_t *app = (const uint32_t *)APP;
  *KEPT_RAM = 0xb007;
  __asm volatile("cpsid i");
  *NVIC_ISER = *NVIC_ISPR = 1u << SPARE_INTERRUPT;
  __asm volatile("msr msp, %0; bx %1" : : "r"(app[0]), "r"(app[1]));
}

__attribute__((naked)) static void exception(void) {
#if FORWARD
  __asm("mrs r0, ipsr; lsl r0, r0, #2; ldr r1, =" EXPANDED(APP) "; ldr r0, [r1, r0]; bx r0; .ltorg");
#else
  // A semihosting exit with status 1.
  __asm("mov r0, #0x18; mov r1, #0; bkpt 0xab");
#endif
}

__attribute__((section(".vectors"), used)) static void *const vectors[128] = {
    (void *)0x20001000, boot, [2 ... 127] = exception};
