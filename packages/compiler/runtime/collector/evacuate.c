// Moves objects past pinned ones, which sliding does not. Each leaves its new address behind, under a mark.
#include "collector.h"

static void move(size_t from, size_t to, size_t granules) {
  so_claim(to, granules);
  so_copy_granules(to, from, granules);
  so_set_bit(so_heap.starts, to);
  so_clear_bit(so_heap.starts, from);
  so_set_bit(so_heap.marks, from);
  *(so_header **)so_object_at(from) = so_object_at(to);
  so_release(from + 1, granules - 1);
}

static void forward(uintptr_t *slot, size_t index, unsigned flags) {
  (void)flags;
  if (so_has_bit(so_heap.marks, index)) *slot = *(uintptr_t *)so_object_at(index) | (*slot & SO_SLOT_TAG);
}

static void forward_all(void) {
  so_visit_roots(forward);
  for (size_t index = so_next_object(0); index < so_heap.count; index = so_next_object(index + 1)) {
    so_visit_object(so_object_at(index), forward);
  }
  for (size_t index = 0; (index = so_next_bit(so_heap.marks, index)) < so_heap.count;) {
    so_clear_bit(so_heap.marks, index);
    so_release(index, 1);
  }
}

void so_evacuate(size_t from, size_t to, size_t wanted) {
  size_t moved = 0;
  for (size_t gap = so_next_gap(0), end; gap < so_heap.count && moved < wanted; gap = so_next_gap(end)) {
    end = so_next_object(gap);
    // The part of the gap that lies outside the range.
    size_t place = gap < from || gap > to ? gap : to;
    size_t limit = gap < from ? so_least(end, from) : end;
    for (size_t index = so_next_object(from); index < to && place < limit && moved < wanted; index = so_next_object(index + 1)) {
      size_t granules = so_granules_of(so_object_at(index));
      if (so_is_pinned(so_object_at(index)) || place + granules > limit || index + granules > to) continue;
      move(index, place, granules);
      place += granules;
      moved += granules;
    }
  }
  forward_all();
}
