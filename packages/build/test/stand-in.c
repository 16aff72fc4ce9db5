// Stands in for the compiler's output and runtime, to test the linker script and vector table alone.
// It exits with 42 if all is where it should be.
#include <stdint.h>

#define NVIC_ISER ((volatile uint32_t *)0xe000e100)
#define NVIC_ISPR ((volatile uint32_t *)0xe000e200)

extern char solder_stack_bottom[], solder_stack_top[], solder_heap_start[], solder_heap_end[];
extern char solder_data_load[], solder_data_start[], solder_data_end[], solder_bss_end[];

static volatile int initialised = 42;
static volatile uint32_t exception;
static volatile char variables[RAM_BYTES];
static const char constants[FLASH_BYTES] = {1};

__attribute__((used)) static void finish(uint32_t status) {
  uint32_t block[] = {0x20026, status};
  register uint32_t operation __asm("r0") = 0x20;
  register uint32_t *argument __asm("r1") = block;
  __asm volatile("bkpt 0xab" : : "r"(operation), "r"(argument) : "memory");
}

__attribute__((naked)) void solder_fault(void) {
  __asm("ldr r0, =solder_stack_top; mov sp, r0; movs r0, #99; bl finish");
}

void solder_interrupt(void) { __asm volatile("mrs %0, ipsr" : "=r"(exception)); }

static int descend(int depth) {
  volatile int kept = depth;
  return depth == 0 ? 0 : descend(depth - 1) + kept;
}

void solder_reset(void) {
  for (int index = 0; index < solder_data_end - solder_data_start; index++) {
    solder_data_start[index] = solder_data_load[index];
  }
  for (char *byte = solder_data_end; byte < solder_bss_end; byte++) *byte = 0;
  for (volatile char *byte = solder_heap_start; byte < solder_heap_end; byte++) *byte = 0x55;
  descend(DEPTH);

  NVIC_ISER[LAST_INTERRUPT / 32] = 1u << LAST_INTERRUPT % 32;
  NVIC_ISPR[LAST_INTERRUPT / 32] = 1u << LAST_INTERRUPT % 32;
  __asm volatile("dsb; isb");
  finish(exception == LAST_INTERRUPT + 16 && constants[variables[0]] == 1 ? initialised : 2);
}
