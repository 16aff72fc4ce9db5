#pragma once

// The stack lies at the bottom of RAM, so running past it faults. A Cortex-M0 locks up if it cannot stack that
// fault, so recursion stops at a limit above the bottom. The build works that out from the linked code.
extern char solder_stack_bottom[], solder_stack_limit[];

SO_INLINE uintptr_t so_stack_limit(void) { return (uintptr_t)solder_stack_limit; }

SO_INLINE void *so_stack_pointer(void) {
  void *pointer;
  __asm__ volatile("mov %0, sp" : "=r"(pointer));
  return pointer;
}

SO_INLINE uint32_t so_disable_interrupts(void) {
  uint32_t state;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(state)::"memory");
  return state;
}

SO_INLINE uint32_t so_exception_number(void) {
  uint32_t number;
  __asm__ volatile("mrs %0, ipsr" : "=r"(number));
  return number;
}

SO_INLINE void so_restore_interrupts(uint32_t state) { __asm__ volatile("msr primask, %0" ::"r"(state) : "memory"); }
SO_INLINE void so_wait_for_interrupt(void) { __asm__ volatile("wfi" ::: "memory"); }
SO_INLINE void so_synchronize(void) { __asm__ volatile("dsb\n isb" ::: "memory"); }
SO_INLINE bool so_in_interrupt(void) { return so_exception_number() != 0; }
SO_INLINE void so_host_write(uint32_t byte) { (void)byte; }

#ifdef __ARM_FP
// Start-up makes all the modes zero too. The read waits until the write has taken effect.
SO_INLINE bool so_clear_float_flags(void) {
  uint32_t status = 0;
  __asm__ volatile("vmsr fpscr, %0\n vmrs %0, fpscr" : "+r"(status)::"vfpcc", "memory");
  return true;
}
#else
SO_INLINE bool so_clear_float_flags(void) { return false; }
#endif

// A return address has the Thumb bit, and lies after a 4-byte call.
SO_INLINE uint32_t so_call_site(void *return_address) { return (uintptr_t)return_address - 5; }

// Start-up does not clear this, and it is linked only if the program asks for its address.
#define SO_RETAINED_BYTES 384
extern uint8_t so_retained[SO_RETAINED_BYTES];
SO_INLINE uint32_t so_retained_address(void) { return (uintptr_t)so_retained; }

// Lists at so_callers the words from `stack` up that may be return addresses, and gives the list's end.
const uint32_t *so_keep_callers(const uint32_t *stack);
SO_INLINE uint32_t *so_callers(void) { return (uint32_t *)solder_stack_bottom; }

// What a call must preserve, and a link to the outer guard.
#ifdef __ARM_FP
#define SO_GUARD_BYTES 104
#else
#define SO_GUARD_BYTES 40
#endif

// Before version 12, gcc forgets the command line's options where a function has its own.
#define SO_FOR_SPEED                                                                                  \
  __attribute__((noinline, optimize("O2", "no-strict-aliasing", "no-math-errno", "fp-contract=off", \
                                    "no-if-conversion2", "no-schedule-insns", "no-tree-loop-distribute-patterns")))

#define so_unreachable() __builtin_trap()
