#include "array.h"

#include <string.h>

#include "heap.h"
#include "machine.h"
#include "report.h"

#define LEAST_CAPACITY 4

SO_INLINE size_t element_size(const so_array *array) {
  if (array->header.type == SO_VALUE_ARRAY) return sizeof(so_value);
  return array->header.type == SO_REF_ARRAY ? sizeof(so_ref) : sizeof(int32_t);
}

static void set_capacity(so_array *array, int32_t capacity) {
  if ((uint32_t)capacity >= SO_MAX_LENGTH) so_out_of_memory();
  unsigned type = array->header.type <= SO_WORD_ARRAY ? SO_RAW_BLOCK : SO_SCANNED_BLOCK;
  size_t size = element_size(array);
  size_t bytes = sizeof(so_block) + capacity * size;
  if (array->block && so_enlarge(array->block, bytes)) return;
  so_block *block = so_allocate(type, bytes);
  if (array->length > 0) so_copy(block->elements, array->block->elements, array->length * size);
  // An interrupt handler may read the array at any point.
  so_barrier();
  array->block = block;
  so_barrier();
}

SO_INLINE void reserve(so_array *array, int32_t length) {
  if (so_has_room(array, length, element_size(array))) return;
  int32_t generous = array->length + array->length / 2 + LEAST_CAPACITY;
  set_capacity(array, length > generous ? length : generous);
}

so_ref so_new_array(unsigned type, int32_t length) {
  so_array *array = so_new_object(type, sizeof(so_array));
  if (length > 0) set_capacity(array, length);
  array->length = length;
  return array;
}

so_ref so_array_over(unsigned type, int32_t length, so_block *constant) {
  so_array *array = so_new_object(type, sizeof(so_array));
  array->length = length;
  array->block = constant;
  return array;
}

so_ref so_array_copied_from(unsigned type, int32_t length, so_block *constant) {
  so_array *array = so_array_over(type, length, constant);
  set_capacity(array, length);
  return array;
}

int32_t so_grow(so_ref reference) {
  so_array *array = reference;
  reserve(array, array->length + 1);
  return array->length;
}

void so_lengthen(so_ref reference, int32_t length) {
  so_array *array = reference;
  if ((uint32_t)length >= SO_MAX_LENGTH) so_out_of_memory();
  if (length <= array->length) return;
  reserve(array, length);
  for (int32_t index = array->length; index < length; index++) so_set_element(array, index, so_box(SO_ABSENT));
  so_barrier();
  array->length = length;
}

void so_shorten(so_ref reference, int32_t length) {
  so_array *array = reference;
  int32_t old_length = array->length;
  if (length >= old_length) return;
  array->length = length;
  so_barrier();
  // What is left behind would keep its objects alive.
  memset(array->block->elements + length * element_size(array), 0, (old_length - length) * element_size(array));
}

so_value so_get_element(so_ref array, int32_t index) {
  if (so_type_of_object(array) == SO_INT_ARRAY) return SO_ELEMENTS(int32_t, array)[index];
  if (so_type_of_object(array) == SO_WORD_ARRAY) return so_widen(SO_ELEMENTS(so_word, array)[index]);
  if (so_type_of_object(array) == SO_REF_ARRAY) return so_box(SO_ELEMENTS(so_ref, array)[index]);
  return so_load_whole(&SO_ELEMENTS(so_value, array)[index]);
}

void so_set_element(so_ref array, int32_t index, so_value value) {
  if (so_type_of_object(array) == SO_INT_ARRAY) SO_ELEMENTS(int32_t, array)[index] = value;
  else if (so_type_of_object(array) == SO_WORD_ARRAY) SO_ELEMENTS(so_word, array)[index] = so_narrow(value);
  else if (so_type_of_object(array) == SO_REF_ARRAY) SO_ELEMENTS(so_ref, array)[index] = so_unbox(value);
  else so_store_whole(&SO_ELEMENTS(so_value, array)[index], value);
}

so_ref so_new_buffer(int32_t length) {
  so_buffer *buffer = so_allocate(SO_BUFFER, sizeof(so_buffer) + length);
  buffer->length = length;
  return buffer;
}

so_ref so_buffer_copied_from(so_ref constant) {
  so_ref buffer = so_new_buffer(so_length(constant));
  so_copy(so_bytes(buffer), so_bytes(constant), so_length(constant));
  return buffer;
}

void so_copy_bytes(so_ref target, int32_t target_offset, so_ref source, int32_t source_offset, int32_t count) {
  uint8_t *to = so_bytes(target) + target_offset;
  const uint8_t *from = so_bytes(source) + source_offset;
  if (target == source && to > from) memmove(to, from, count);
  else so_copy(to, from, count);
}
