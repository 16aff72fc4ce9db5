#include "array.h"

#include "heap.h"
#include "machine.h"
#include "report.h"

#define LEAST_CAPACITY 4
#define AMPLE_SPARE 8

SO_INLINE size_t element_size(const so_array *array) {
  if (array->header.type == SO_VALUE_ARRAY) return sizeof(so_value);
  return array->header.type == SO_REF_ARRAY ? sizeof(so_ref) : sizeof(int32_t);
}

SO_INLINE unsigned block_type(const so_array *array) {
  return array->header.type <= SO_WORD_ARRAY ? SO_RAW_BLOCK : array->header.type - SO_REF_ARRAY + SO_REF_BLOCK;
}

// These two may collect, so each takes the slot of its caller's roots that holds the array.

// The array's own block if that can grow, and else a copy. Null where there is no room.
static so_block *larger_block(so_ref const *held, size_t bytes) {
  so_array *array = *held;
  if (array->block && so_enlarge(array->block, sizeof(so_block) + array->block->bytes, bytes)) return array->block;
  so_block *block = so_try_allocate(block_type(array), bytes);
  array = *held;
  if (array->block == NULL) return block;
  if (block == NULL) return solder_enlarge_by_moving(held, bytes) ? ((so_array *)*held)->block : NULL;
  so_copy(block->elements, array->block->elements, array->length * element_size(array));
  return block;
}

static bool try_capacity(so_ref const *held, uint32_t capacity) {
  if (capacity >= SO_MAX_LENGTH) return false;
  size_t bytes = so_granules_for(capacity * element_size(*held)) * SO_GRANULE;
  so_block *block = larger_block(held, sizeof(so_block) + bytes);
  if (block == NULL) return false;
  block->bytes = bytes;
  // An interrupt handler may read the array at any point.
  so_barrier();
  ((so_array *)*held)->block = block;
  so_barrier();
  return true;
}

// Takes room for `spare` more elements than it has, or for fewer where memory is short, but at least for `length`.
// Gives the array's new address.
static so_array *set_capacity(so_array *array, int32_t length, int32_t spare) {
  SO_HOLD(held, array);
  int32_t old_length = array->length;
  for (;; spare /= 4) {
    bool is_last = old_length + spare <= length;
    if (try_capacity(held.slots, is_last ? length : old_length + spare)) break;
    if (is_last) so_out_of_memory((size_t)length * element_size(held.slots[0]));
  }
  so_unlink(&held.head);
  return held.slots[0];
}

static so_array *reserve(so_array *array, int32_t length) {
  if (so_has_room(array, length, element_size(array))) return array;
  return set_capacity(array, length, array->length / 2 + LEAST_CAPACITY);
}

so_ref so_new_array(unsigned type, int32_t length) {
  so_array *array = so_new_object(type, sizeof(so_array));
  if (length > 0) array = set_capacity(array, length, 0);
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
  return set_capacity(so_array_over(type, length, constant), length, 0);
}

static so_array *reserve_one(so_ref array) { return reserve(array, so_length(array) + 1); }

int32_t so_grow(so_ref array) { return reserve_one(array)->length; }

void so_append_word(so_ref array, so_word element) {
  array = reserve_one(array);
  SO_ELEMENTS(so_word, array)[so_length(array)] = element;
  so_count_element(array);
}

void so_append_ref(so_ref array, so_ref element) {
  SO_HOLD(held, element);
  array = reserve_one(array);
  so_unlink(&held.head);
  SO_ELEMENTS(so_ref, array)[so_length(array)] = held.slots[0];
  so_count_element(array);
}

void so_append_value(so_ref array, so_value element) {
  SO_HOLD(held, so_root_of(element));
  array = reserve_one(array);
  so_unlink(&held.head);
  so_set_element(array, so_length(array), so_moved(element, held.slots[0]));
  so_count_element(array);
}

so_ref so_pad(so_ref reference, int32_t length) {
  if ((uint32_t)length >= SO_MAX_LENGTH) so_out_of_memory(SO_MAX_LENGTH * element_size(reference));
  so_array *array = reserve(reference, length);
  for (int32_t index = array->length; index < length; index++) so_set_element(array, index, so_box(SO_ABSENT));
  return array;
}

void so_lengthen(so_ref array, int32_t length) {
  if ((uint32_t)length > (uint32_t)so_length(array)) so_set_length(so_pad(array, length), length);
}

so_ref so_draft_of(so_ref reference) {
  if (so_are_interrupts_masked() || so_is_frozen(reference)) return reference;
  SO_HOLD(held, reference);
  so_array *draft = so_new_array(so_type_of_object(reference), so_length(reference));
  so_unlink(&held.head);
  const so_array *array = held.slots[0];
  if (draft->length > 0) so_copy(draft->block->elements, array->block->elements, draft->length * element_size(draft));
  return draft;
}

void so_publish(so_ref reference, so_ref draft) {
  so_array *array = reference;
  uint32_t state = so_disable_interrupts();
  array->block = ((so_array *)draft)->block;
  array->length = so_length(draft);
  so_restore_interrupts(state);
}

void so_shorten(so_ref reference, int32_t length) {
  so_array *array = reference;
  int32_t old_length = array->length;
  if (length >= old_length) return;
  array->length = length;
  so_barrier();
  // What is left behind would keep its objects alive.
  char *elements = array->block->elements;
  volatile uint32_t *end = (uint32_t *)(elements + old_length * element_size(array));
  volatile uint32_t *word = (uint32_t *)(elements + length * element_size(array));
  do *word++ = 0;
  while (word != end);
  // An array that has shrunk a lot gives room back. Not in a handler: the collector may be counting on the block's size.
  size_t ample = so_granules_for((2 * length + AMPLE_SPARE) * element_size(array)) * SO_GRANULE;
  if (array->block->bytes > 2 * ample && !so_in_interrupt()) array->block->bytes = ample;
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

SO_INLINE so_ref with_length(so_buffer *buffer, int32_t length) {
  if (buffer) buffer->length = length;
  else so_note_lack_of_room();
  return buffer;
}

SO_INLINE so_ref expect_room(so_ref buffer, int32_t length) {
  if (buffer == NULL) so_out_of_memory(length);
  return buffer;
}

so_ref so_try_new_buffer(int32_t length) { return with_length(so_try_allocate(SO_BUFFER, so_buffer_bytes(length)), length); }

so_ref so_try_new_buffer_apart(int32_t length) {
  return with_length(so_try_allocate_apart(SO_BUFFER, so_buffer_bytes(length)), length);
}

so_ref so_new_buffer(int32_t length) { return expect_room(so_try_new_buffer(length), length); }
so_ref so_new_buffer_apart(int32_t length) { return expect_room(so_try_new_buffer_apart(length), length); }

so_ref so_fill_buffer(so_ref buffer, so_ref constant) {
  so_copy(so_bytes(buffer), so_bytes(constant), so_length(constant));
  return buffer;
}

// At least one byte, from the ends down to the start of the source.
SO_INLINE void copy_backwards(volatile uint8_t *to, const uint8_t *from, const uint8_t *start) {
  do *--to = *--from;
  while (from != start);
}

void so_copy_bytes(so_ref target, int32_t target_offset, so_ref source, int32_t source_offset, int32_t count) {
  uint8_t *to = so_bytes(target) + target_offset;
  const uint8_t *from = so_bytes(source) + source_offset;
  if (to > from && to < from + count) copy_backwards(to + count, from + count, from);
  else so_copy(to, from, count);
}
