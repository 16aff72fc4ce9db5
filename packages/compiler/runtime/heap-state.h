// What the allocator, its inlined fast path and the collector have in common. Places and sizes count granules.
#pragma once

#include "heap.h"
#include "program.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
#endif

typedef uint64_t so_granule;

typedef struct {
  // The gap that is being filled goes from the cursor to the limit, and its first part is zeroed.
  size_t cursor, zeroed;
  so_granule *granules;
  // A bit for each granule. `starts` is set where an object begins. `marks` is clear between the collector's phases.
  uint32_t *starts, *marks;
  size_t limit, count;
  // What the latest collection found.
  size_t live;
} so_heap_state;

extern so_heap_state so_heap;

SO_INLINE size_t so_least(size_t a, size_t b) { return a < b ? a : b; }
SO_INLINE so_header *so_object_at(size_t index) { return (so_header *)(so_heap.granules + index); }

// At least `count` for an address outside the heap.
SO_INLINE size_t so_index_of(const void *address) { return ((uintptr_t)address - (uintptr_t)so_heap.granules) / SO_GRANULE; }

SO_INLINE size_t so_word_count(void) { return (so_heap.count + 31) / 32; }
SO_INLINE bool so_has_bit(const uint32_t *bits, size_t index) { return bits[index / 32] >> (index & 31) & 1; }
SO_INLINE void so_set_bit(uint32_t *bits, size_t index) { bits[index / 32] |= 1u << (index & 31); }
SO_INLINE void so_clear_bit(uint32_t *bits, size_t index) { bits[index / 32] &= ~(1u << (index & 31)); }

// These tell AddressSanitizer which memory is free.
SO_INLINE void so_forbid(size_t index, size_t granules) { ASAN_POISON_MEMORY_REGION(so_object_at(index), granules * SO_GRANULE); }
SO_INLINE void so_claim(size_t index, size_t granules) { ASAN_UNPOISON_MEMORY_REGION(so_object_at(index), granules * SO_GRANULE); }

#ifdef SO_PROFILE
#define SO_FIRST_STATE (so_line << SO_IDENTITY_SHIFT)
#else
#define SO_FIRST_STATE 0
#endif

// Makes an object of zeroed memory.
SO_INLINE so_ref so_place(size_t index, unsigned type, size_t granules) {
  so_claim(index, granules);
  so_header *object = so_object_at(index);
  object->type = type;
  if (SO_FIRST_STATE) object->state = SO_FIRST_STATE;
  so_set_bit(so_heap.starts, index);
  return object;
}

SO_INLINE bool so_has_zeroed(size_t granules) { return so_heap.cursor + granules <= so_heap.zeroed; }

SO_INLINE so_ref so_take(unsigned type, size_t granules) {
  size_t index = so_heap.cursor;
  so_heap.cursor = index + granules;
  return so_place(index, type, granules);
}

// For hot code. The second needs the first to have given true.
SO_INLINE bool so_can_allocate_quickly(size_t bytes) { return so_usually(so_has_zeroed(so_granules_for(bytes))); }
SO_INLINE so_ref so_new_object_quickly(unsigned type, size_t bytes) { return so_take(type, so_granules_for(bytes)); }

void so_zero(size_t index, size_t granules);

// Under stress, every nth allocation collects and moves all that it can. This is n, or 0.
#ifndef SO_CORTEX_M
SO_INLINE unsigned so_stress_period(void) { return so_host_stress; }
#elif defined(SO_STRESS_PERIOD)
SO_INLINE unsigned so_stress_period(void) { return SO_STRESS_PERIOD; }
#else
SO_INLINE unsigned so_stress_period(void) { return 0; }
#endif
