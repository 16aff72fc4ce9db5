// The size of each object, and where it holds references.
#include "collector.h"
#include "table.h"
#include "text.h"

#define ARRAY_SLOT(member) SO_SLOT(offsetof(so_array, member), SO_SLOT_SHARED)

static const so_map array_map[] = {0, ARRAY_SLOT(block), ARRAY_SLOT(table), 0};

size_t so_granules_of_list(const so_header *object) {
  unsigned type = object->type;
  if (type >= SO_INT_ARRAY) return so_granules_for(sizeof(so_array));
  if (type == SO_TABLE) return so_granules_for(so_table_bytes(so_capacity_of((const so_table *)object)));
  size_t length = ((const so_list *)object)->length;
  if (type == SO_BUFFER) return so_granules_for(so_buffer_bytes(length));
  if (type > SO_BUFFER) return so_granules_for(sizeof(so_block) + length);
  return so_granules_for(offsetof(so_narrow_string, units) + (length << (type == SO_WIDE_STRING)));
}

so_ref so_new_mapped_object(unsigned type) { return so_allocate_granules(type, so_map_for(type)[0]); }

// Stores the value in the next slot of the map that holds nothing but references, and gives that entry.
SO_INLINE const so_map *fill_next(char *object, const so_map *entry, so_ref value) {
  while (*++entry & SO_SLOT_VALUE) continue;
  *(so_ref *)(object + (*entry >> SO_SLOT_SHIFT) * 4) = value;
  return entry;
}

static __attribute__((noinline)) so_ref new_object_slowly(so_ref first, so_ref second, so_ref third, unsigned type) {
  SO_HOLD(held, first, second, third);
  char *object = so_new_mapped_object(type);
  so_unlink(&held.head);
  const so_map *entry = so_map_for(type);
  // Zeroed memory holds undefined already, also where the family has fewer slots.
  size_t count = third ? 3 : second ? 2 : 1;
  for (size_t index = 0; index < count; index++) entry = fill_next(object, entry, held.slots[index]);
  return object;
}

SO_INLINE so_ref new_object_of(unsigned type, size_t count, so_ref first, so_ref second, so_ref third) {
  const so_map *entry = so_map_for(type);
  if (so_rarely(!so_has_zeroed(*entry))) return new_object_slowly(first, second, third, type);
  char *object = so_take(type, *entry);
  entry = fill_next(object, entry, first);
  if (count > 1) entry = fill_next(object, entry, second);
  if (count > 2) fill_next(object, entry, third);
  return object;
}

so_ref so_new_object_of_1(so_ref first, unsigned type) { return new_object_of(type, 1, first, NULL, NULL); }
so_ref so_new_object_of_2(so_ref first, so_ref second, unsigned type) { return new_object_of(type, 2, first, second, NULL); }

so_ref so_new_object_of_3(so_ref first, so_ref second, so_ref third, unsigned type) {
  return new_object_of(type, 3, first, second, third);
}

so_ref so_ref_in_value(const so_value *slot) {
  so_value value = so_load_whole(slot);
  return so_is_number(value) ? NULL : so_unbox(value);
}

static void visit_run(void *first, size_t bytes, size_t stride, unsigned flags, so_visitor *visit) {
  for (char *slot = first, *end = slot + bytes; slot < end; slot += stride) {
    size_t target = so_index_of(so_ref_in((uintptr_t *)slot, flags));
    if (target < so_heap.count) visit((uintptr_t *)slot, target, flags);
  }
}

static void visit_mapped(const void *object, const so_map *map, so_visitor *visit) {
  for (so_map entry; (entry = *++map) != 0;) {
    uintptr_t *slot = so_slot_in(object, entry);
    size_t target = so_index_of(so_ref_in(slot, entry));
    if (target < so_heap.count) visit(slot, target, entry);
  }
}

// A handler that can reach an array, a table or a buffer can reach all that it holds.
static __attribute__((noinline)) void visit_list(so_header *object, so_visitor *visit) {
  so_block *block = (so_block *)object;
  so_table *table = (so_table *)object;
  const unsigned as_ref = SO_SLOT_SHARED, as_value = SO_SLOT_SHARED | SO_SLOT_VALUE;
  if (object->type >= SO_INT_ARRAY) {
    visit_mapped(object, array_map, visit);
  } else if (object->type == SO_REF_BLOCK) {
    visit_run(block->elements, block->bytes, sizeof(so_ref), as_ref, visit);
  } else if (object->type == SO_VALUE_BLOCK) {
    visit_run(block->elements, block->bytes, sizeof(so_value), as_value, visit);
  } else if (object->type == SO_TABLE) {
    size_t bytes = table->used * sizeof(so_entry);
    visit_run(&table->entries[0].key, bytes, sizeof(so_entry), as_ref, visit);
    visit_run(&table->entries[0].value, bytes, sizeof(so_entry), as_value, visit);
  } else if (object->type == SO_BUFFER && solder_buffers_have_tables) {
    visit_run(so_table_of_buffer(object), sizeof(so_ref), sizeof(so_ref), as_ref, visit);
  }
}

void so_visit_object(so_header *object, so_visitor *visit) {
  if (object->type >= SO_FIRST_FAMILY) visit_mapped(object, so_map_of(object), visit);
  else visit_list(object, visit);
}

void so_visit_statics(so_visitor *visit) { visit_mapped(solder_statics, solder_statics_map, visit); }

void so_copy_granules(size_t to, size_t from, size_t granules) {
  // Volatile, or gcc calls a memmove that goes byte by byte.
  volatile so_granule *target = so_heap.granules + to;
  for (const so_granule *source = so_heap.granules + from, *end = source + granules; source != end;) *target++ = *source++;
}

size_t so_next_bit(const uint32_t *bits, size_t index) {
  if (index >= so_heap.count) return so_heap.count;
  const uint32_t *word = bits + index / 32, *last = bits + so_heap.count / 32;
  uint32_t rest = *word >> (index & 31);
  // A Cortex-M0 counts zeros in software.
  if (rest & 1) return index;
  if (rest != 0) return index + __builtin_ctz(rest);
  while (word != last) {
    if (*++word != 0) return (word - bits) * 32 + __builtin_ctz(*word);
  }
  return so_heap.count;
}

size_t so_next_gap(size_t index) {
  const so_granule *granules = so_heap.granules;
  // The bitmap has a clear bit for the end of the heap.
  for (const uint32_t *starts = so_heap.starts; so_has_bit(starts, index);) index += so_granules_of((so_header *)(granules + index));
  return index;
}
