// Lets a block grow where it is, when the heap has no room for a larger copy beside it.
#include "array.h"
#include "collector.h"

// The root that holds the array.
static so_ref const *growing;

SO_INLINE so_ref block(void) { return ((so_array *)*growing)->block; }

static void clear_behind(size_t granules) {
  so_slide();
  size_t start = so_index_of(block());
  size_t from = start + so_granules_of(block()), to = start + granules;
  if (to <= so_heap.count) {
    for (size_t index = so_next_object(from); index < start + granules; index = so_next_object(index + 1)) {
      size_t end = index + so_granules_of(so_object_at(index));
      if (end > to) to = end;
    }
    so_evacuate(from, to, so_heap.count);
  }
  so_rewind(start + granules - from);
}

bool so_enlarge_by_moving(so_ref const *array, size_t bytes) {
  growing = array;
  size_t granules = so_granules_for(bytes);
  if (!so_is_in_heap(block()) || granules - so_granules_of(block()) > so_heap.count - so_heap.live) return false;
  so_collect_with(clear_behind, granules);
  size_t start = so_index_of(block()), end = start + so_granules_of(block());
  if (so_next_object(end) < start + granules) return false;
  so_claim(start, granules);
  so_zero(end, start + granules - end);
  return true;
}
