// Arrays and buffers.
#pragma once

#include "heap.h"
#include "machine.h"
#include "word.h"

typedef struct so_table so_table;

// Holds an array's elements. They start a whole granule in, so that a pointer to the one before stays inside.
#define SO_BLOCK(type, count)         \
  struct {                            \
    so_header header;                 \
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

#define SO_ELEMENTS(type, array) ((type *)((so_array *)(array))->block->elements)

// The caller sets the elements.
so_ref so_new_array(unsigned type, int32_t length);
// An array that is never changed can leave its elements in flash.
so_ref so_array_over(unsigned type, int32_t length, so_block *constant);
so_ref so_array_copied_from(unsigned type, int32_t length, so_block *constant);
// Makes room for one more element, and gives its index. The caller sets it, and then counts it.
int32_t so_grow(so_ref array);
// Adds holes.
void so_lengthen(so_ref array, int32_t length);
void so_shorten(so_ref array, int32_t length);
// For any type of array.
so_value so_get_element(so_ref array, int32_t index);
void so_set_element(so_ref array, int32_t index, so_value value);

SO_INLINE bool so_has_room(const so_array *array, int32_t length, size_t element_size) {
  return array->block && sizeof(so_block) + length * element_size <= so_size_of(array->block);
}

SO_INLINE int32_t so_grow_quickly(so_ref array, size_t element_size) {
  return so_usually(so_has_room(array, so_length(array) + 1, element_size)) ? so_length(array) : so_grow(array);
}

// An interrupt handler must not see the new length before the element.
SO_INLINE void so_count_element(so_ref array) {
  so_barrier();
  ((so_array *)array)->length++;
}

so_ref so_new_buffer(int32_t length);
so_ref so_buffer_copied_from(so_ref constant);
void so_copy_bytes(so_ref target, int32_t target_offset, so_ref source, int32_t source_offset, int32_t count);

SO_INLINE uint8_t *so_bytes(so_ref buffer) { return ((so_buffer *)buffer)->bytes; }
SO_INLINE int32_t so_load_byte(so_ref buffer, int32_t offset) { return so_bytes(buffer)[offset]; }
SO_INLINE void so_store_byte(so_ref buffer, int32_t offset, uint32_t value) { so_bytes(buffer)[offset] = value; }
SO_INLINE uint32_t so_buffer_address(so_ref buffer) { return (uintptr_t)so_bytes(buffer); }
