// The properties of an object that has no fixed layout: a hash table that keeps insertion order.
// An object holds a pointer to it, which is null while it is empty. Keys are strings and symbols.
#pragma once

#include "array.h"

typedef struct {
  so_value value;
  // Absent once deleted.
  so_ref key;
} so_entry;

// A key that spells an integer below SO_MAX_LENGTH takes no string: it is an address at the very top, where no object lies.
SO_INLINE so_ref so_index_key(uint32_t index) { return (so_ref)~(uintptr_t)index; }

// After the entries come two links for each: the next in its bucket, and the first in the bucket of its own number.
// Links count entries from 1, so that zeroed memory is an empty table.
struct so_table {
  so_header header;
  uint32_t used : 27;
  uint32_t log_capacity : 5;
  so_entry entries[];
};

#define SO_MAX_SHORT_LINKS 0x8000

SO_INLINE size_t so_capacity_of(const so_table *table) { return (size_t)1 << table->log_capacity; }

SO_INLINE size_t so_table_bytes(size_t capacity) {
  size_t link_bytes = capacity > SO_MAX_SHORT_LINKS ? sizeof(uint32_t) : sizeof(uint16_t);
  return sizeof(so_table) + capacity * (sizeof(so_entry) + 2 * link_bytes);
}

// These three take an integer in either form. The first gives absent if there is no such key.
so_value so_table_get(so_table *const *place, so_ref key);
// The place lies within the object, which may move while the table grows.
void so_table_set(so_ref object, so_table **place, so_ref key, so_value value);
void so_table_delete(so_table *const *place, so_ref key);

#define so_table_get_index(place, index) so_table_get(place, so_index_key(index))
#define so_table_set_index(object, place, index, value) so_table_set(object, place, so_index_key(index), value)
#define so_table_delete_index(place, index) so_table_delete(place, so_index_key(index))

void so_append_table_strings(so_ref array, so_table *const *place);
void so_append_table_symbols(so_ref array, so_table *const *place);
