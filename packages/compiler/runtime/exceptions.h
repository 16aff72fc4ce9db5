// A throw goes straight to the innermost guard: a call whose caller has a handler. No other call tests for one.
#pragma once

#include "roots.h"

typedef struct so_guard so_guard;

extern so_guard *so_innermost_guard;

// A guarded call comes back with this set if it threw. Nothing allocates while it is, so the exception is no root.
extern bool so_throwing;

// Makes the guarded call return, with the list of roots as it was before.
_Noreturn void so_return_to(so_guard *guard);

// SO_GUARD and SO_GUARD_RESULT are each the whole body of a function that is declared SO_GUARDING. gcc takes no caller
// to see what a function stores on its way to a throw, so it must not look into those.
#ifdef SO_CORTEX_M

#define SO_GUARDING __attribute__((naked, noipa))

#ifdef __GCC_HAVE_DWARF2_CFI_ASM
#define SO_FOR_DEBUGGER(directives) directives
#else
#define SO_FOR_DEBUGGER(directives)
#endif

// The guard is the frame that this makes: see cortex-m.c. The arguments in registers pass through, and the pairs of
// words on the stack are copied, the last first.
#define SO_GUARD(callee, arguments, pairs)                                                               \
  __asm__(".syntax unified\n"                                                                            \
          "push {r4-r7, lr}\n"                                                                           \
          "sub sp, #%c2 - 20\n" SO_FOR_DEBUGGER(".cfi_def_cfa_offset %c2\n"                              \
                                                ".cfi_offset 4, -20\n .cfi_offset 5, -16\n"              \
                                                ".cfi_offset 6, -12\n .cfi_offset 7, -8\n"               \
                                                ".cfi_offset 14, -4\n") "bl so_enter_guard\n"            \
          ".rept %c1\n"                                                                                  \
          "ldr r4, [sp, #%c2 + 8 * %c1 - 8]\n"                                                           \
          "ldr r5, [sp, #%c2 + 8 * %c1 - 4]\n"                                                           \
          "push {r4, r5}\n" SO_FOR_DEBUGGER(".cfi_adjust_cfa_offset 8\n") ".endr\n"                      \
          "bl %c0\n"                                                                                     \
          "bl so_leave_guard" ::"i"(callee), "i"(pairs), "i"(SO_GUARD_BYTES))

#define SO_GUARD_RESULT(type, callee, arguments, pairs) SO_GUARD(callee, arguments, pairs)

#else

struct so_guard {
  jmp_buf registers;
  so_guard *outer;
  so_roots *roots;
};

#define SO_GUARDING __attribute__((noipa))

#define so_enter_guard(guard) \
  ((guard)->outer = so_innermost_guard, (guard)->roots = so_innermost_roots, so_innermost_guard = (guard), _setjmp((guard)->registers))

#define SO_GUARD(callee, arguments, pairs)       \
  so_guard guard;                                \
  if (!so_enter_guard(&guard)) callee arguments; \
  so_innermost_guard = guard.outer

#define SO_GUARD_RESULT(type, callee, arguments, pairs)        \
  so_guard guard;                                              \
  type result = so_enter_guard(&guard) ? 0 : callee arguments; \
  so_innermost_guard = guard.outer;                            \
  return result

#endif

// With no guard, these report the exception. The calls for a reference take less flash.
_Noreturn void so_throw(so_value exception);
_Noreturn void so_throw_ref(so_ref exception);
// These keep the address of the first throw.
_Noreturn void so_rethrow(so_value exception);
_Noreturn void so_rethrow_ref(so_ref exception);
// Throws "absent", of which a handler makes the RangeError. In an interrupt handler it ends the program.
_Noreturn void so_throw_overflow(void);

// The same as the first two. gcc would merge their calls with those of other lines, which a report would then name.
void so_throw_unmerged(so_value exception);
void so_throw_ref_unmerged(so_ref exception);
#define so_here(call)                     \
  do {                                    \
    call;                                 \
    __asm__ volatile("" ::"i"(__LINE__)); \
    __builtin_unreachable();              \
  } while (0)

// These leave an exception for a so_catch in the same function.
void so_pend(so_value exception);
void so_pend_again(so_value exception);
so_value so_catch(void);
