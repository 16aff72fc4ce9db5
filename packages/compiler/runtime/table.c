#include "table.h"

#include "heap.h"
#include "machine.h"
#include "text.h"

#define LEAST_LOG_CAPACITY 1

SO_INLINE uintptr_t index_of(so_ref key) { return ~(uintptr_t)key; }
SO_INLINE bool is_index(so_ref key) { return index_of(key) < SO_MAX_LENGTH; }

static so_ref as_stored(so_ref key) {
  if (is_index(key) || !so_is_string(key) || so_length(key) == 0) return key;
  uint32_t index = 0;
  for (int32_t position = 0; position < so_length(key); position++) {
    uint32_t digit = so_code_unit(key, position) - '0';
    bool follows_zero = position > 0 && index == 0;
    index = index * 10 + digit;
    if (digit > 9 || follows_zero || index >= SO_MAX_LENGTH) return key;
  }
  return so_index_key(index);
}

static so_ref spell(uint32_t index) {
  int32_t length = 1;
  for (uint32_t rest = index; rest >= 10; rest /= 10) length++;
  so_narrow_string *text = so_new_string(length, false);
  for (; length > 0; index /= 10) text->units[--length] = '0' + index % 10;
  return text;
}

SO_INLINE size_t next_link(size_t index) { return 2 * index; }

static size_t bucket_link(const so_table *table, so_ref key) {
  int32_t hash = so_hash(is_index(key) ? (so_value)index_of(key) : so_box(key));
  return 2 * (hash & (so_capacity_of(table) - 1)) + 1;
}

static size_t get_link(const so_table *table, size_t link) {
  const void *links = table->entries + so_capacity_of(table);
  return so_capacity_of(table) > SO_MAX_SHORT_LINKS ? ((const uint32_t *)links)[link] : ((const uint16_t *)links)[link];
}

static void set_link(so_table *table, size_t link, size_t number) {
  void *links = table->entries + so_capacity_of(table);
  if (so_capacity_of(table) > SO_MAX_SHORT_LINKS) ((uint32_t *)links)[link] = number;
  else ((uint16_t *)links)[link] = number;
}

static so_entry *find(so_table *table, so_ref key) {
  size_t number = table ? get_link(table, bucket_link(table, key)) : 0;
  for (; number != 0; number = get_link(table, next_link(number - 1))) {
    so_entry *entry = &table->entries[number - 1];
    if (is_index(key) || is_index(entry->key) ? entry->key == key : so_equal_refs(entry->key, key)) return entry;
  }
  return NULL;
}

static void append(so_table *table, so_ref key, so_value value) {
  size_t bucket = bucket_link(table, key);
  size_t index = table->used++;
  table->entries[index].key = key;
  table->entries[index].value = value;
  set_link(table, next_link(index), get_link(table, bucket));
  // An interrupt handler may read the table at any point.
  so_barrier();
  set_link(table, bucket, index + 1);
}

// An empty table with room for the entries that are not deleted, and for a quarter as many again.
static so_table *successor_of(const so_table *old) {
  size_t live = 0;
  for (size_t index = 0; old && index < old->used; index++) live += old->entries[index].key != SO_ABSENT;
  unsigned log_capacity = LEAST_LOG_CAPACITY;
  while ((size_t)1 << log_capacity <= live + live / 4) log_capacity++;
  so_table *table = so_allocate(SO_TABLE, so_table_bytes((size_t)1 << log_capacity));
  table->log_capacity = log_capacity;
  return table;
}

static void move_entries(so_table **place, so_table *table) {
  const so_table *old = *place;
  for (size_t index = 0; old && index < old->used; index++) {
    const so_entry *kept = &old->entries[index];
    if (kept->key != SO_ABSENT) append(table, kept->key, kept->value);
  }
  so_barrier();
  *place = table;
}

so_value so_table_get(so_table *const *place, so_ref key) {
  so_entry *found = find(*place, as_stored(key));
  return found ? found->value : so_box(SO_ABSENT);
}

void so_table_set(so_ref object, so_table **place, so_ref key, so_value value) {
  key = as_stored(key);
  so_entry *found = find(*place, key);
  if (found) {
    so_store_whole(&found->value, value);
    return;
  }
  if (*place == NULL || (*place)->used == so_capacity_of(*place)) {
    size_t offset = (char *)place - (char *)object;
    SO_HOLD(held, object, key, so_root_of(value));
    so_table *table = successor_of(*place);
    so_unlink(&held.head);
    place = (so_table **)((char *)held.slots[0] + offset);
    key = held.slots[1];
    value = so_moved(value, held.slots[2]);
    move_entries(place, table);
  }
  append(*place, key, value);
}

void so_table_delete(so_table *const *place, so_ref key) {
  so_entry *found = find(*place, as_stored(key));
  if (found == NULL) return;
  found->key = SO_ABSENT;
  so_barrier();
  found->value = 0;
}

static void append_keys(so_ref array, so_table *table, bool wants_strings) {
  for (size_t index = 0; table && index < table->used; index++) {
    so_ref key = table->entries[index].key;
    if (key == SO_ABSENT || (is_index(key) || so_is_string(key)) != wants_strings) continue;
    // A symbol outside the heap is one that the compiler knows, and lists by itself if programs may see it.
    if (!wants_strings && !so_is_in_heap(key)) continue;
    SO_HOLD(held, array, table);
    if (is_index(key)) key = spell(index_of(key));
    so_append_value(held.slots[0], so_box(key));
    so_unlink(&held.head);
    array = held.slots[0];
    table = held.slots[1];
  }
}

void so_append_table_strings(so_ref array, so_table *const *place) { append_keys(array, *place, true); }
void so_append_table_symbols(so_ref array, so_table *const *place) { append_keys(array, *place, false); }
