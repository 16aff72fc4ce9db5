// Allocation, and what compiled code owes the collector. docs/collector.md gives the design.
#pragma once

#include "roots.h"

#define SO_GRANULE 8

// Not `malloc`: gcc would then assume that a later collection leaves the new object's fields as they are.
#define SO_ALLOCATES __attribute__((returns_nonnull))

SO_INLINE size_t so_granules_for(size_t bytes) { return (bytes + SO_GRANULE - 1) / SO_GRANULE; }

// Each gives zeroed memory with a header, and may run the collector. The caller of the first two sets the field that
// tells the object's size before it allocates again. Where there is no room, the first gives null and the others report.
so_ref so_try_allocate(unsigned type, size_t bytes);
SO_ALLOCATES so_ref so_allocate(unsigned type, size_t bytes);
SO_ALLOCATES so_ref so_allocate_granules(unsigned type, size_t granules);

// For a size that is known while compiling.
SO_INLINE so_ref so_new_object(unsigned type, size_t bytes) { return so_allocate_granules(type, so_granules_for(bytes)); }

// For a family that has a map, which gives its size. A call takes less flash.
SO_ALLOCATES so_ref so_new_mapped_object(unsigned type);

// The same, and these go to the first slots of its map that hold nothing but references. The first is often the
// result of the call before, and then lies in the right register.
SO_ALLOCATES so_ref so_new_object_of_1(so_ref first, unsigned type);
SO_ALLOCATES so_ref so_new_object_of_2(so_ref first, so_ref second, unsigned type);
SO_ALLOCATES so_ref so_new_object_of_3(so_ref first, so_ref second, so_ref third, unsigned type);

// For what may come to be pinned for long. It goes to the top of the heap, where it cuts no free memory in two.
so_ref so_try_allocate_apart(unsigned type, size_t bytes);
SO_ALLOCATES so_ref so_new_object_apart(unsigned type, size_t bytes);

// Adds zeroed memory to the newest object, if there is room behind it.
bool so_enlarge(so_ref object, size_t old_bytes, size_t bytes);

// The same for any array's block, by moving objects. `array` is a slot of the caller's roots.
bool so_enlarge_by_moving(so_ref const *array, size_t bytes);

_Noreturn void so_out_of_memory(size_t asked);

SO_PURE bool so_is_in_heap(so_ref reference);

// An interrupt handler may set another flag of the same object.
void so_set_flags(so_ref object, unsigned flags);

SO_INLINE void so_freeze(so_ref object) { so_set_flags(object, SO_FROZEN); }

// Follows each store of a reference by an interrupt handler, since the collector may have passed that place.
extern volatile bool so_is_marking;
void so_record_store(so_ref stored);

SO_INLINE void so_note_store(so_ref stored) {
  if (so_rarely(so_is_marking)) so_record_store(stored);
}

SO_INLINE void so_note_value(so_value stored) {
  if (!so_is_number(stored)) so_note_store(so_unbox(stored));
}

// These agree with builtins/shared/heap.ts.
enum so_heap_figure { SO_HEAP_SIZE, SO_HEAP_LIVE, SO_HEAP_PEAK, SO_HEAP_COLLECTIONS, SO_HEAP_LARGEST_GAP };

// As of the latest collection.
int32_t so_heap_figure(enum so_heap_figure figure);

void so_start_heap(void *start, void *end);
void so_start_collector(void);
// Points the allocator at a gap of that size, collecting and compacting as needed. False if there can be none.
bool so_make_room(size_t granules);
void so_stress(void);
void so_settle_weak_entries(void);
// Collects and compacts.
void so_collect(void);
// For an idle event loop: collects if half of the time to the next collection has passed, and says whether it did.
bool so_collect_if_due(void);

// In a build for a profile: the number of the source line that is running, which each new object records.
extern so_half so_line;
