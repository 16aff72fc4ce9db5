// Fills one gap of the heap after another. A program that cannot fill its heap links this and no collector.
#include "heap-state.h"
#include "report.h"

#define ZEROED_AHEAD 255

so_heap_state so_heap;

__attribute__((no_sanitize("address"))) void so_zero(size_t index, size_t granules) {
  // Volatile, or gcc calls a memset that goes byte by byte.
  volatile so_granule *next = so_heap.granules + index, *end = next + granules;
  for (size_t fours = granules / 4; fours > 0; fours--, next += 4) {
    next[0] = 0;
    next[1] = 0;
    next[2] = 0;
    next[3] = 0;
  }
  while (next != end) *next++ = 0;
}

// Zeroes the gap up to an index and a little further, so that most allocations have none to do.
static void zero_to(size_t index) {
  size_t end = so_least(index + (so_stress_period() ? 0 : ZEROED_AHEAD), so_heap.limit);
  so_zero(so_heap.zeroed, end - so_heap.zeroed);
  so_heap.zeroed = end;
}

static bool prepare(size_t granules) {
  if (so_stress_period()) solder_stress();
  if (so_heap.cursor + granules > so_heap.limit && !solder_make_room(granules)) return false;
  zero_to(so_heap.cursor + granules);
  return true;
}

so_ref so_try_allocate(unsigned type, size_t bytes) {
  size_t granules = so_granules_for(bytes);
  return so_has_zeroed(granules) || prepare(granules) ? so_take(type, granules) : NULL;
}

__attribute__((noinline)) so_ref so_allocate(unsigned type, size_t bytes) {
  so_ref object = so_try_allocate(type, bytes);
  if (object == NULL) so_out_of_memory(bytes);
  return object;
}

so_ref so_allocate_granules(unsigned type, size_t granules) {
  return so_has_zeroed(granules) ? so_take(type, granules) : so_allocate(type, granules * SO_GRANULE);
}

bool so_enlarge(so_ref object, size_t old_bytes, size_t bytes) {
  size_t index = so_index_of(object);
  size_t end = index + so_granules_for(bytes);
  bool is_newest = index < so_heap.count && index + so_granules_for(old_bytes) == so_heap.cursor;
  if (!is_newest || end > so_heap.limit) return false;
  if (end > so_heap.zeroed) zero_to(end);
  so_claim(index, end - index);
  so_heap.cursor = end;
  return true;
}

void so_out_of_memory(size_t asked) {
  so_report_out_of_memory(asked, so_heap.live * SO_GRANULE, (so_heap.count - so_heap.live) * SO_GRANULE);
}

bool so_is_in_heap(so_ref reference) { return so_index_of(reference) < so_heap.count; }

void so_set_flags(so_ref object, unsigned flags) {
  uint32_t state = so_disable_interrupts();
  ((so_header *)object)->state |= flags;
  so_restore_interrupts(state);
}

void so_start_heap(void *start, void *end) {
  // Each word of starts and of marks, a granule together, serves 32 granules.
  size_t total = (so_granule *)end - (so_granule *)start;
  size_t words = total / 32 + 1;
  so_heap.starts = start;
  so_heap.marks = so_heap.starts + words;
  so_heap.granules = start;
  so_zero(0, words);
  so_heap.granules += words;
  so_heap.limit = so_heap.count = total - words;
  so_forbid(0, so_heap.count);
}
