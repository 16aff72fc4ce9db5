// Arrays and buffers.
#pragma once

#include "heap.h"
#include "machine.h"
#include "program.h"
#include "word.h"

typedef struct so_table so_table;

// Holds an array's elements. `bytes` is the room for them, and 0 in flash.
#define SO_BLOCK(type, count)         \
  struct {                            \
    so_header header;                 \
    uint32_t bytes;                   \
    _Alignas(8) type elements[count]; \
  }

typedef SO_BLOCK(char, ) so_block;

// Its type id says whether the elements are int32_t, so_word, so_ref or so_value. A hole is absent.
typedef struct {
  so_header header;
  int32_t length;
  so_block *block;
  so_table *table;
} so_array;

#define SO_BYTES(count)               \
  struct {                            \
    so_header header;                 \
    int32_t length;                   \
    _Alignas(8) uint8_t bytes[count]; \
  }

typedef SO_BYTES() so_buffer;

#define SO_ELEMENTS_IN(type, block) ((type *)((so_block *)(block))->elements)
#define SO_ELEMENTS(type, array) SO_ELEMENTS_IN(type, ((so_array *)(array))->block)

// The caller sets the elements.
so_ref so_new_array(unsigned type, int32_t length);
// An array that is never changed can leave its elements in flash.
so_ref so_array_over(unsigned type, int32_t length, so_block *constant);
so_ref so_array_copied_from(unsigned type, int32_t length, so_block *constant);
// Makes room for one more element, and gives its index. The caller sets it, and then counts it.
int32_t so_grow(so_ref array);
// The three steps in one. The first is for either kind of integers, and the last for any type of array.
void so_append_word(so_ref array, so_word element);
void so_append_ref(so_ref array, so_ref element);
void so_append_value(so_ref array, so_value element);
// Adds holes.
void so_lengthen(so_ref array, int32_t length);
// The same in two steps, between which the caller may set an element. The first gives the array's new address.
so_ref so_pad(so_ref array, int32_t length);
SO_INLINE void so_set_length(so_ref array, int32_t length) {
  so_barrier();
  ((so_array *)array)->length = length;
}
// A copy to change out of an interrupt handler's sight, or the array itself where no handler can come.
so_ref so_draft_of(so_ref array);
void so_publish(so_ref array, so_ref draft);
void so_shorten(so_ref array, int32_t length);
// For any type of array.
so_value so_get_element(so_ref array, int32_t index);
void so_set_element(so_ref array, int32_t index, so_value value);

SO_INLINE bool so_has_room(const so_array *array, int32_t length, size_t element_size) {
  return array->block && length * element_size <= array->block->bytes;
}

SO_INLINE bool so_can_grow_quickly(so_ref array, size_t element_size) {
  return so_usually(so_has_room(array, so_length(array) + 1, element_size));
}

// An interrupt handler must not see the new length before the element.
SO_INLINE void so_count_element(so_ref array) {
  so_barrier();
  ((so_array *)array)->length++;
}

SO_INLINE size_t so_buffer_bytes(size_t length) {
  return sizeof(so_buffer) + so_granules_for(length) * SO_GRANULE + (solder_buffers_have_tables ? sizeof(so_ref) : 0);
}

SO_INLINE so_table **so_table_of_buffer(so_ref buffer) {
  return (so_table **)(((so_buffer *)buffer)->bytes + so_granules_for(so_length(buffer)) * SO_GRANULE);
}

// These two give null where there is no room.
so_ref so_try_new_buffer(int32_t length);
so_ref so_try_new_buffer_apart(int32_t length);
SO_ALLOCATES so_ref so_new_buffer(int32_t length);
SO_ALLOCATES so_ref so_new_buffer_apart(int32_t length);
// Fills a new buffer of the same length, and gives it.
so_ref so_fill_buffer(so_ref buffer, so_ref constant);
void so_copy_bytes(so_ref target, int32_t target_offset, so_ref source, int32_t source_offset, int32_t count);

SO_INLINE uint8_t *so_bytes(so_ref buffer) { return ((so_buffer *)buffer)->bytes; }
SO_INLINE int32_t so_load_byte(so_ref buffer, int32_t offset) { return so_bytes(buffer)[offset]; }
SO_INLINE void so_store_byte(so_ref buffer, int32_t offset, uint32_t value) { so_bytes(buffer)[offset] = value; }

// The buffer stays where it is from now on.
SO_INLINE uint32_t so_buffer_address(so_ref buffer) {
  so_set_flags(buffer, SO_LENT);
  return (uintptr_t)so_bytes(buffer);
}
