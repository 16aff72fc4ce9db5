// A throw goes straight to the innermost guard: a call whose caller has a handler. No other call tests for one.
#pragma once

#include "roots.h"

typedef struct so_guard {
  so_registers registers;
  struct so_guard *outer;
#ifndef SO_CORTEX_M
  so_roots *roots;
#endif
} so_guard;

extern so_guard *so_innermost_guard;

// A guarded call comes back with this set if it threw. Nothing allocates while it is, so the exception is no root.
extern bool so_throwing;

#ifdef SO_CORTEX_M
// Links the guard and gives false. An exception makes it return again, with true.
__attribute__((returns_twice)) bool so_enter_guard(so_guard *guard);
#else
#define so_enter_guard(guard) \
  ((guard)->outer = so_innermost_guard, (guard)->roots = so_innermost_roots, so_innermost_guard = (guard), _setjmp((guard)->registers))
#endif
// Makes the guard's so_enter_guard return again, with the list of roots as it was then.
_Noreturn void so_return_to(so_guard *guard);

// Each is the whole body of a function.
#define SO_GUARD(call)                \
  so_guard guard;                     \
  if (!so_enter_guard(&guard)) call;  \
  so_innermost_guard = guard.outer

#define SO_GUARD_RESULT(type, call)                \
  so_guard guard;                                  \
  type result = so_enter_guard(&guard) ? 0 : call; \
  so_innermost_guard = guard.outer;                \
  return result

// With no guard, these report the exception.
_Noreturn void so_throw(so_value exception);
// Keeps the address of the first throw.
_Noreturn void so_rethrow(so_value exception);
// Throws "absent", of which a handler makes the RangeError. In an interrupt handler it ends the program.
_Noreturn void so_throw_overflow(void);

// The same as so_throw. gcc would merge that call with the one of another line, which a report would then name.
void so_throw_unmerged(so_value exception);
#define so_throw_here(exception)           \
  do {                                     \
    so_throw_unmerged(exception);          \
    __asm__ volatile("" ::"i"(__LINE__)); \
    __builtin_unreachable();               \
  } while (0)

// These leave an exception for a so_catch in the same function.
void so_pend(so_value exception);
void so_pend_again(so_value exception);
so_value so_catch(void);
