#pragma once

#include "value.h"

#define SO_GRANULE 8

// Gives zeroed memory with a header, or reports that there is none. It may run the collector.
__attribute__((malloc, returns_nonnull)) so_ref so_allocate(unsigned type, size_t bytes);

// The bytes that the heap has given to an object, which may be a few more than were asked for.
SO_INLINE size_t so_size_of(const void *object) { return (size_t)(((const so_header *)object)->state >> 1) * SO_GRANULE; }

// An interrupt handler sets this when it stores a reference, since the collector may have passed that place.
extern volatile bool so_references_moved;

void so_start_heap(void *start, void *end, const void *stack_top);
void so_collect(void);
