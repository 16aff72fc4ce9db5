// Finds the live objects, and pins those that an interrupt handler can reach. Interrupts stay on, and nothing recurses.
#include "collector.h"

#define PENDING_CAPACITY 16
#define STORED_CAPACITY 4

volatile bool so_is_marking;

static struct {
  // Marked objects that are not scanned yet. One that does not fit is deferred: its bit in `starts` is cleared for the
  // time being, and it lies in the range below.
  size_t pending_count;
  size_t deferred_from, deferred_to;
  // SO_SLOT_SHARED while a pinned object or the statics are scanned, and else 0.
  unsigned sharing;
  so_header *pending[PENDING_CAPACITY];
  // What handlers have stored meanwhile. The count goes one past the capacity if some were lost.
  volatile size_t stored_count;
  volatile size_t stored[STORED_CAPACITY];
} marker;

static void defer(size_t index) {
  so_clear_bit(so_heap.starts, index);
  if (index < marker.deferred_from) marker.deferred_from = index;
  if (index >= marker.deferred_to) marker.deferred_to = index + 1;
}

static __attribute__((noinline)) void toggle_pin(so_header *object) {
  uint32_t state = so_disable_interrupts();
  object->state ^= SO_PINNED;
  so_restore_interrupts(state);
}

SO_INLINE bool is_pinned(const so_header *object) { return object->state & SO_PINNED; }
SO_INLINE bool holds_references(const so_header *object) { return object->type >= SO_BUFFER && object->type != SO_RAW_BLOCK; }

static void mark(uintptr_t *slot, size_t index, unsigned flags) {
  (void)slot;
  bool pins = flags & marker.sharing;
  bool is_marked = so_has_bit(so_heap.marks, index);
  if (!pins && (is_marked || flags & SO_SLOT_WEAK)) return;
  if (so_stress_period() && !is_marked && !so_has_bit(so_heap.starts, index)) so_unreachable();
  so_header *object = so_object_at(index);
  // The pin of an object with no mark is left from the last collection. It goes before the mark comes, or a handler
  // could see both, and not record its store. An object that is pinned after its mark is scanned again, to pass that on.
  if (pins != is_pinned(object)) toggle_pin(object);
  else if (is_marked) return;
  if (!is_marked) {
    so_set_bit(so_heap.marks, index);
    so_heap.live += so_granules_of(object);
  }
  if (!holds_references(object)) return;
  if (marker.pending_count < PENDING_CAPACITY) marker.pending[marker.pending_count++] = object;
  else defer(index);
}

// The inner loop does what visiting with `mark` would, for the usual case: an object of a family, with no pin.
static void scan_pending(void) {
  const so_granule *granules = so_heap.granules;
  const size_t count = so_heap.count;
  uint32_t *marks = so_heap.marks;
  while (marker.pending_count > 0) {
    so_header *object = marker.pending[--marker.pending_count];
    marker.sharing = is_pinned(object) ? SO_SLOT_SHARED : 0;
    if (object->type < SO_FIRST_FAMILY || is_pinned(object)) {
      so_visit_object(object, mark);
      continue;
    }
    const so_map *map = so_map_of(object);
    for (unsigned entry; (entry = *++map) != 0;) {
      so_header *target = so_ref_in(so_slot_in(object, entry), entry);
      size_t index = ((uintptr_t)target - (uintptr_t)granules) / SO_GRANULE;
      if (index >= count) continue;
      uint32_t bit = 1u << (index & 31), word = marks[index / 32];
      if (word & bit) continue;
      bool is_plain = !(entry & SO_SLOT_WEAK) && target->type >= SO_FIRST_FAMILY && !is_pinned(target);
      if (!is_plain || marker.pending_count == PENDING_CAPACITY) {
        mark(NULL, index, entry);
        continue;
      }
      marks[index / 32] = word | bit;
      so_heap.live += so_map_of(target)[0];
      marker.pending[marker.pending_count++] = target;
    }
  }
}

static void scan_all(void) {
  scan_pending();
  while (marker.deferred_to > 0) {
    size_t word = marker.deferred_from / 32, end = (marker.deferred_to + 31) / 32;
    marker.deferred_from = so_heap.count;
    marker.deferred_to = 0;
    for (; word < end; word++) {
      for (uint32_t deferred; (deferred = so_heap.marks[word] & ~so_heap.starts[word]) != 0;) {
        so_heap.starts[word] |= deferred & -deferred;
        marker.pending[marker.pending_count++] = so_object_at(word * 32 + __builtin_ctz(deferred));
        scan_pending();
      }
    }
  }
}

void so_mark_from(size_t index) {
  mark(NULL, index, 0);
  scan_all();
}

static void mark_statics(void) {
  marker.sharing = SO_SLOT_SHARED;
  so_visit_statics(mark);
  scan_all();
}

// A handler that swaps two objects can hide one from the first scan, and then stores it again on each of its runs.
// Once some stores are lost, all that is pinned will be scanned again anyway.
static bool is_accounted_for(size_t index) {
  size_t count = marker.stored_count;
  if (count > STORED_CAPACITY) return true;
  while (count > 0) {
    if (marker.stored[--count] == index) return true;
  }
  return false;
}

void so_record_store(so_ref stored) {
  size_t index = so_index_of(stored);
  if (index >= so_heap.count || (so_has_bit(so_heap.marks, index) && is_pinned(so_object_at(index)))) return;
  if (is_accounted_for(index)) return;
  uint32_t state = so_disable_interrupts();
  size_t count = marker.stored_count;
  if (count < STORED_CAPACITY) marker.stored[count] = index;
  if (count <= STORED_CAPACITY) marker.stored_count = count + 1;
  so_restore_interrupts(state);
}

static void scan_pinned_again(void) {
  for (size_t index = so_next_bit(so_heap.marks, 0); index < so_heap.count; index = so_next_bit(so_heap.marks, index + 1)) {
    if (is_pinned(so_object_at(index))) defer(index);
  }
  mark_statics();
}

// A handler may move the only reference to an object from a place that is not scanned yet to one that is. It records
// only objects that are not pinned yet, and can make no new ones, so this ends.
static void mark_stored(void) {
  while (marker.stored_count > 0) {
    uint32_t state = so_disable_interrupts();
    size_t count = marker.stored_count;
    marker.sharing = SO_SLOT_SHARED;
    marker.stored_count = so_least(count, STORED_CAPACITY) - 1;
    size_t index = marker.stored[marker.stored_count];
    so_restore_interrupts(state);
    mark(NULL, index, SO_SLOT_SHARED);
    scan_all();
    if (count > STORED_CAPACITY) scan_pinned_again();
  }
}

static void release_unmarked(size_t word) {
  for (uint32_t dead = so_heap.starts[word] & ~so_heap.marks[word]; dead != 0; dead &= dead - 1) {
    size_t index = word * 32 + __builtin_ctz(dead);
    so_release(index, so_granules_of(so_object_at(index)));
  }
}

static void sweep(void) {
  uint32_t *starts = so_heap.starts, *marks = so_heap.marks;
  for (size_t word = 0, count = so_word_count(); word < count; word++) {
    if (SO_WATCHES_FREE_MEMORY) release_unmarked(word);
    starts[word] = marks[word];
    marks[word] = 0;
  }
}

void so_mark_and_sweep(void) {
  so_heap.live = 0;
  marker.deferred_from = so_heap.count;
  so_is_marking = true;
  so_barrier();
  mark_statics();
  so_visit_locals(mark);
  scan_all();
  mark_stored();
  so_barrier();
  // All that a handler can reach is pinned, and stays so whatever it stores.
  so_is_marking = false;
  solder_settle_weak_entries();
  sweep();
}
