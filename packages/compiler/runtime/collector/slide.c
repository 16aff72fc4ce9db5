// Jonkers's compaction, which needs no memory of its own. The slots that lead to an object are threaded into a list
// that starts in its header, and are all set once its new place is known.
//
// No slot that an interrupt handler uses is ever threaded, since those lead only to pinned objects.
#include "collector.h"

// In a link: the slot that it points to holds the object's header, and not a further link.
#define LAST 1

// Objects below this are known to stay where they are.
static size_t settled;

// The mark of an object says that its header is a link.
static void thread(uintptr_t *slot, size_t index, unsigned flags) {
  (void)flags;
  if (index < settled) return;
  uintptr_t *head = (uintptr_t *)so_object_at(index);
  uintptr_t link = (uintptr_t)slot | (*slot & SO_SLOT_TAG);
  if (!so_has_bit(so_heap.marks, index)) {
    if (so_is_pinned(so_object_at(index))) return;
    so_set_bit(so_heap.marks, index);
    link |= LAST;
  }
  *slot = *head;
  *head = link;
}

static void unthread(size_t index, size_t destination) {
  uintptr_t *head = (uintptr_t *)so_object_at(index);
  uintptr_t link;
  do {
    link = *head;
    uintptr_t *slot = (uintptr_t *)(link & ~(SO_SLOT_TAG | LAST));
    *head = *slot;
    *slot = (uintptr_t)so_object_at(destination) | (link & SO_SLOT_TAG);
  } while (!(link & LAST));
  so_clear_bit(so_heap.marks, index);
}

static void move_down(size_t from, size_t to, size_t granules) {
  so_clear_bit(so_heap.starts, from);
  so_set_bit(so_heap.starts, to);
  so_claim(to, granules);
  so_copy_granules(to, from, granules);
  size_t left = so_least(from - to, granules);
  so_release(from + granules - left, left);
}

// The first walk sets the slots that lead forward, and the second those that lead back. Both find the same places.
static void walk(bool is_second) {
  size_t to = settled;
  for (size_t from = so_next_object(settled); from < so_heap.count;) {
    so_header *object = so_object_at(from);
    if (so_has_bit(so_heap.marks, from)) unthread(from, to);
    else if (so_is_pinned(object)) to = from;
    size_t granules = so_granules_of(object);
    if (!is_second) {
      if (from == settled) settled += granules;
      so_visit_object(object, thread);
    } else if (to != from) {
      move_down(from, to, granules);
    }
    to += granules;
    from = so_next_object(from + granules);
  }
}

void so_slide(void) {
  settled = 0;
  so_visit_roots(thread);
  walk(false);
  walk(true);
}
