// The references in local variables. Each function that needs some after a call that may collect has a record of them
// on the stack, and the records form a list. The collector reads nothing else of the stack.
#pragma once

#include "machine.h"

typedef struct so_roots {
  struct so_roots *outer;
  // A bit for each slot that is in use. The slots follow.
  uintptr_t used;
} so_roots;

#define SO_ROOTS(count)  \
  struct {               \
    so_roots head;       \
    so_ref slots[count]; \
  }

// What a function gets that keeps its references in its caller's record.
typedef SO_ROOTS() so_record;

#ifdef SO_CORTEX_M
register so_roots *so_innermost_roots __asm__("r9");
#else
extern so_roots *so_innermost_roots;
#endif

SO_INLINE void so_link(so_roots *roots) {
  roots->outer = so_innermost_roots;
  roots->used = 0;
  so_innermost_roots = roots;
}

SO_INLINE void so_unlink(const so_roots *roots) { so_innermost_roots = roots->outer; }

// For the runtime's own functions: declares and links a record that holds the given references.
#define SO_HOLD(name, ...)                                                                 \
  SO_ROOTS(sizeof((so_ref[]){__VA_ARGS__}) / sizeof(so_ref)) name = {.slots = {__VA_ARGS__}}; \
  so_link(&name.head);                                                                     \
  name.head.used = (1u << sizeof name.slots / sizeof(so_ref)) - 1

// The slot of a generic value holds its reference, or null for a number.
static inline so_ref so_root_of(so_value value) { return so_is_number(value) ? NULL : so_unbox(value); }
SO_INLINE so_value so_moved(so_value value, so_ref slot) { return slot ? so_box(slot) : value; }
