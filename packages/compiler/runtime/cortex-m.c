// Start-up, exceptions and exit on a chip. The linker script gives the symbols, and the vector table the calls.
#include "heap.h"
#include "machine.h"
#include "program.h"
#include "report.h"

#define FIRST_INTERRUPT 16
#define MOST_CALLERS 24
#define BL_PREFIX 0x1e
#define REPORT_FRAME_WORDS 12
#define SYS_EXIT_EXTENDED 0x20
#define APPLICATION_EXIT 0x20026

extern uint32_t solder_data_load[], solder_data_start[], solder_data_end[], solder_bss_end[];
extern char solder_stack_top[], solder_heap_start[], solder_heap_end[];
extern const volatile uint32_t solder_emulator_address[];
extern const char solder_emulator_value[];
extern const uint16_t solder_code_start[], solder_code_end[];

__attribute__((section(".retained"))) uint8_t so_retained[SO_RETAINED_BYTES];

// Assembly reads these by name.
static __attribute__((used)) volatile bool has_halted;
static __attribute__((used)) const char fault_text[] = "Hard fault\n";

#ifdef __ARM_FP
#define CPACR ((volatile uint32_t *)0xe000ed88)
#define FPCCR ((volatile uint32_t *)0xe000ef34)
#define FPDSCR ((volatile uint32_t *)0xe000ef3c)
#define CP10_AND_CP11 (0xfu << 20)
#define ASPEN_AND_LSPEN (3u << 30)

// An exception leaves room in its frame for s0 to s15, and the handler's first use of the FPU fills it. Code that
// gives the stack up must cancel that, by clearing LSPACT in FPCCR, or the registers would land in its own frames.
#define CANCEL_LAZY_SAVE  \
  "ldr r3, =0xe000ef34\n" \
  "ldr r4, [r3]\n"        \
  "bic r4, r4, #1\n"      \
  "str r4, [r3]\n"        \
  "dsb\n"

// A bootloader may have left other modes. Zero rounds to nearest and keeps subnormal numbers, as JavaScript does.
SO_INLINE void start_fpu(void) {
  *CPACR |= CP10_AND_CP11;
  *FPCCR = ASPEN_AND_LSPEN;
  *FPDSCR = 0;
  so_synchronize();
  __asm__ volatile("vmsr fpscr, %0" ::"r"(0) : "memory");
}
#endif

_Noreturn void solder_reset(void) {
#ifdef __ARM_FP
  start_fpu();
#endif
  // A report starts at the top of the stack, and must not overwrite the callers before it has listed them.
  uint32_t room[REPORT_FRAME_WORDS];
  __asm__ volatile("" : "=m"(room));
  const uint32_t *source = solder_data_load;
  // Volatile, or gcc links memcpy and memset for these.
  volatile uint32_t *word = solder_data_start;
  while (word < solder_data_end) *word++ = *source++;
  while (word < solder_bss_end) *word++ = 0;
  so_barrier();
  so_innermost_roots = NULL;
  so_start_heap(solder_heap_start, solder_heap_end);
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

// A semihosting call ends QEMU. A chip must not make it: if a probe has left debugging on, the call halts the core,
// and that pauses the watchdog. Where a chip is taken for QEMU, the call faults at best, and the handler sleeps.
// Renode and `solder debug` stop at its address, so it must stay one function.
__attribute__((noipa)) void so_halt(uint32_t status) {
  so_disable_interrupts();
  has_halted = true;
  if (*solder_emulator_address == (uint32_t)solder_emulator_value) {
    uint32_t arguments[] = {APPLICATION_EXIT, status};
    register uint32_t operation __asm__("r0") = SYS_EXIT_EXTENDED;
    register uint32_t *block __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(operation) : "r"(block) : "memory");
  }
  for (;;) so_wait_for_interrupt();
}

// Some of these words are stale, and `solder crash` tells which. Each is listed once, so that a recursion takes
// little room. The list lies at the bottom of the stack, and so never overtakes the search.
const uint32_t *so_keep_callers(const uint32_t *stack) {
  uint32_t *end = so_callers();
  for (; stack < (uint32_t *)solder_stack_top && end < so_callers() + MOST_CALLERS; stack++) {
    uint32_t word = *stack;
    const uint16_t *call = (uint16_t *)so_call_site((void *)word);
    if (!(word & 1) || call < solder_code_start || call >= solder_code_end || *call >> 11 != BL_PREFIX) continue;
    const uint32_t *earlier = so_callers();
    *end = word;
    while (*earlier != word) earlier++;
    if (earlier == end) end++;
  }
  return end;
}

// A guard holds the outer one, r8 to r11, and with an FPU d8 to d15. Then come r4 to r7 and the return address, which
// SO_GUARD has pushed. The list of roots is in r9, and so is restored with the rest. These two leave r0 to r3 alone.
__attribute__((naked)) void so_enter_guard(void) {
  __asm__(".syntax unified\n"
          "ldr r5, =so_innermost_guard\n"
          "ldr r6, [r5]\n"
          "mov r4, sp\n"
          "str r4, [r5]\n"
#ifdef __thumb2__
          "stm r4!, {r6, r8-r11}\n"
#else
          "mov r7, r8\n"
          "stm r4!, {r6, r7}\n"
          "mov r5, r9\n"
          "mov r6, r10\n"
          "mov r7, r11\n"
          "stm r4!, {r5-r7}\n"
#endif
#ifdef __ARM_FP
          "vstm r4, {d8-d15}\n"
#endif
          "bx lr\n"
          ".ltorg");
}

// Returns from the guarding function, and not to it.
__attribute__((naked)) void so_leave_guard(void) {
  __asm__(".syntax unified\n"
          "ldr r5, =so_innermost_guard\n"
          "ldr r4, [r5]\n"
          "mov sp, r4\n"
          "ldr r4, [r4]\n"
          "str r4, [r5]\n"
          "add sp, #%c0 - 20\n"
          "pop {r4-r7, pc}\n"
          ".ltorg" ::"i"(SO_GUARD_BYTES));
}

__attribute__((naked)) void so_return_to(so_guard *guard) {
  __asm__(".syntax unified\n"
#ifdef __thumb2__
          "ldm r0!, {r4, r8-r11}\n"
#else
          "ldm r0!, {r3-r7}\n"
          "mov r8, r4\n"
          "mov r9, r5\n"
          "mov r10, r6\n"
          "mov r11, r7\n"
#endif
#ifdef __ARM_FP
          "vldm r0, {d8-d15}\n"
#endif
          "bl so_leave_guard");
}

__attribute__((naked)) void so_abandon(const char *text, uint32_t address) {
  __asm__("cpsid i\n"
#ifdef __ARM_FP
          CANCEL_LAZY_SAVE
#endif
          "mov r2, sp\n"
          "ldr r3, =solder_stack_top\n"
          "mov sp, r3\n"
          "bl so_report\n"
          ".ltorg");
}

// These two are naked, since the stack pointer may lie below RAM.
__attribute__((naked)) void so_stack_overflow(void) {
  __asm__(".syntax unified\n"
          "cpsid i\n"
          "ldr r0, =so_overflow_text\n"
          "mov r1, lr\n"
          "subs r1, #5\n" // As so_call_site
          "ldr r2, =solder_stack_bottom\n"
          "cmp sp, r2\n"
          "bhs 1f\n"
          "mov sp, r2\n"
          "1: bl so_abandon\n"
          ".ltorg");
}

// A second fault inside the handler would lock the core up. So the handler returns to so_report, through a frame
// that it makes at the top of the stack from r0 to r7.
__attribute__((naked)) void solder_fault(void) {
  __asm__(".syntax unified\n"
          "cpsid i\n"
          "ldr r0, =has_halted\n"
          "ldrb r0, [r0]\n"
          "1: cmp r0, #0\n"
          "beq 2f\n"
          "wfi\n"
          "b 1b\n"
          "2: ldr r0, =so_overflow_text\n"
#ifdef __ARM_FP
          CANCEL_LAZY_SAVE
          "orr lr, lr, #16\n" // EXC_RETURN: the frame holds none of the FPU's registers
#endif
          "movs r1, #0\n"
          "ldr r2, =solder_stack_bottom\n"
          "mov r3, sp\n"
          "cmp r3, r2\n"
          "bls 3f\n"
          "ldr r1, [r3, #24]\n" // The stacked PC
          "adds r2, #64\n"
          "cmp r3, r2\n"
          "mov r2, r3\n"
          "blo 3f\n"
          "ldr r0, =fault_text\n"
          "3: ldr r3, =solder_stack_top\n"
          "mov sp, r3\n"
          "ldr r6, =so_report\n"
          "subs r6, #1\n"
          "movs r7, #1\n"
          "lsls r7, #24\n" // xPSR: the Thumb bit
          "mov r3, lr\n"
          "lsls r3, #28\n"
          "bmi 4f\n"
          "adds r7, #16\n" // A return to another handler needs an interrupt's number
          "4: push {r0-r7}\n"
          "bx lr\n"
          ".ltorg");
}
