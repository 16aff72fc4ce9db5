// Start-up, exceptions and exit on a chip. The linker script gives the symbols, and the vector table the calls.
#include "heap.h"
#include "machine.h"
#include "program.h"
#include "report.h"

#define FIRST_INTERRUPT 16
#define FRAME_BYTES 32
#define STACKED_R0 0
#define STACKED_PC 6
#define STACKED_XPSR 7
#define THUMB (1u << 24)
#define TO_THREAD_MODE 8
#define SYS_EXIT_EXTENDED 0x20
#define APPLICATION_EXIT 0x20026

extern uint32_t solder_data_load[], solder_data_start[], solder_data_end[], solder_bss_end[];
extern char solder_stack_top[], solder_heap_start[], solder_heap_end[];

static volatile bool has_halted;

_Noreturn void solder_reset(void) {
  const uint32_t *source = solder_data_load;
  // Volatile, or gcc links memcpy and memset for these.
  volatile uint32_t *word = solder_data_start;
  while (word < solder_data_end) *word++ = *source++;
  while (word < solder_bss_end) *word++ = 0;
  so_barrier();
  so_start_heap(solder_heap_start, solder_heap_end, solder_stack_top);
  solder_main();
  so_unreachable();
}

// The interrupted code may be passing an exception to its caller.
void solder_interrupt(void) {
  bool was_throwing = so_throwing;
  so_throwing = false;
  solder_dispatch((int32_t)so_exception_number() - FIRST_INTERRUPT);
  so_throwing = was_throwing;
}

static _Noreturn void sleep_for_ever(void) {
  for (;;) so_wait_for_interrupt();
}

// A semihosting call ends an emulator, or stops in a debugger. With neither it faults, and the handler sleeps.
void so_halt(uint32_t status) {
  so_disable_interrupts();
  has_halted = true;
  uint32_t arguments[] = {APPLICATION_EXIT, status};
  register uint32_t operation __asm__("r0") = SYS_EXIT_EXTENDED;
  register uint32_t *block __asm__("r1") = arguments;
  __asm__ volatile("bkpt 0xab" : "+r"(operation) : "r"(block) : "memory");
  sleep_for_ever();
}

// The program is over, so the report may have the whole stack.
__attribute__((naked)) void so_stack_overflow(void) {
  __asm__("ldr r0, =solder_stack_top\n"
          "mov sp, r0\n"
          "bl so_report_stack_overflow\n"
          ".ltorg");
}

// A second fault inside the handler, as so_halt's may be, would lock the core up. So the handler returns to the
// report, through a frame that it makes at the top of the stack.
static __attribute__((used)) void on_fault(uint32_t address, bool is_overflow, uint32_t exception_return) {
  if (has_halted) sleep_for_ever();
  so_disable_interrupts();
  uintptr_t report = is_overflow ? (uintptr_t)so_stack_overflow : (uintptr_t)so_report_fault;
  volatile uint32_t *frame = (uint32_t *)((uintptr_t)solder_stack_top - FRAME_BYTES);
  frame[STACKED_R0] = address;
  frame[STACKED_PC] = report & ~1u;
  frame[STACKED_XPSR] = THUMB | (exception_return & TO_THREAD_MODE ? 0 : FIRST_INTERRUPT);
}

// Naked, since the stack pointer may lie below RAM.
__attribute__((naked)) void solder_fault(void) {
  __asm__(".syntax unified\n"
          "mov r0, sp\n"
          "ldr r2, =solder_stack_bottom + 64\n"
          "movs r1, #1\n"
          "cmp r0, r2\n"
          "blo 1f\n"
          "movs r1, #0\n"
          "ldr r0, [r0, #24]\n" // The stacked PC
          "1: ldr r2, =solder_stack_top - 32\n"
          "mov sp, r2\n"
          "mov r2, lr\n"
          "ldr r3, =on_fault\n"
          "bx r3\n"
          ".ltorg");
}
