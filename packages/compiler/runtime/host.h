#pragma once

#include <setjmp.h>

extern uintptr_t so_host_stack_limit;
extern bool so_host_stress;

#define SO_FOR_SPEED __attribute__((noinline))

void so_host_write(uint32_t byte);
_Noreturn void so_unreachable(void);

SO_INLINE uintptr_t so_stack_limit(void) { return so_host_stack_limit; }
SO_INLINE void *so_stack_pointer(void) { return __builtin_frame_address(0); }

// The host has no interrupts, and its addresses mean nothing to a reader.
SO_INLINE uint32_t so_disable_interrupts(void) { return 0; }
SO_INLINE void so_restore_interrupts(uint32_t state) { (void)state; }
SO_INLINE void so_wait_for_interrupt(void) {}
SO_INLINE void so_synchronize(void) {}
SO_INLINE bool so_in_interrupt(void) { return false; }
SO_INLINE bool so_clear_float_flags(void) { return false; }
SO_INLINE uint32_t so_call_site(void *return_address) { return (void)return_address, 0; }
SO_INLINE const uint32_t *so_callers(void) { return NULL; }
SO_INLINE const uint32_t *so_keep_callers(const uint32_t *stack) { return (void)stack, NULL; }
SO_INLINE uint32_t so_retained_address(void) { return 0; }
