// Finds the references that the program holds outside the heap.
#include "collector.h"

void so_visit_locals(so_visitor *visit) {
  for (so_roots *roots = so_innermost_roots; roots != NULL; roots = roots->outer) {
    uintptr_t *slot = (uintptr_t *)(roots + 1);
    for (uintptr_t used = roots->used; used != 0; used >>= 1, slot++) {
      if (used & 1 && so_index_of((so_ref)*slot) < so_heap.count) visit(slot, so_index_of((so_ref)*slot), 0);
    }
  }
}

void so_visit_roots(so_visitor *visit) {
  so_visit_statics(visit);
  so_visit_locals(visit);
}
