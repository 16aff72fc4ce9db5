#include "table.h"

#include "heap.h"
#include "machine.h"
#include "text.h"

#define LEAST_CAPACITY 2

// Links count entries from 1, so that zeroed memory is an empty table.
typedef struct {
  so_value value;
  // Absent once deleted.
  so_ref key;
  so_half next_in_bucket;
  // Each entry also lends its room to the bucket of the same number.
  so_half bucket_head;
} entry;

struct so_table {
  so_header header;
  so_half used;
  // A power of two.
  so_half capacity;
  entry entries[];
};

static so_half *bucket_of(so_table *table, so_ref key) {
  return &table->entries[so_hash(so_box(key)) & (table->capacity - 1)].bucket_head;
}

static entry *find(so_table *table, so_ref key) {
  so_half link = table ? *bucket_of(table, key) : 0;
  for (; link != 0; link = table->entries[link - 1].next_in_bucket) {
    if (so_equal_refs(table->entries[link - 1].key, key)) return &table->entries[link - 1];
  }
  return NULL;
}

static void append(so_table *table, so_ref key, so_value value) {
  so_half *bucket = bucket_of(table, key);
  entry *added = &table->entries[table->used++];
  added->key = key;
  added->value = value;
  added->next_in_bucket = *bucket;
  // An interrupt handler may read the table at any point.
  so_barrier();
  *bucket = table->used;
}

// A copy with no deleted entries, and with room for a quarter as many again.
static so_table *rebuild(const so_table *old) {
  size_t used = old ? old->used : 0;
  size_t live = 0;
  for (size_t index = 0; index < used; index++) live += old->entries[index].key != SO_ABSENT;
  size_t capacity = LEAST_CAPACITY;
  while (capacity <= live + live / 4) capacity *= 2;
  so_table *table = so_allocate(SO_SCANNED_BLOCK, sizeof(so_table) + capacity * sizeof(entry));
  table->capacity = capacity;
  for (size_t index = 0; index < used; index++) {
    const entry *kept = &old->entries[index];
    if (kept->key != SO_ABSENT) append(table, kept->key, kept->value);
  }
  return table;
}

so_value so_table_get(so_table *const *place, so_ref key) {
  entry *found = find(*place, key);
  return found ? found->value : so_box(SO_ABSENT);
}

void so_table_set(so_table **place, so_ref key, so_value value) {
  entry *found = find(*place, key);
  if (found) {
    so_store_whole(&found->value, value);
    return;
  }
  if (*place == NULL || (*place)->used == (*place)->capacity) *place = rebuild(*place);
  append(*place, key, value);
}

void so_table_delete(so_table *const *place, so_ref key) {
  entry *found = find(*place, key);
  if (found == NULL) return;
  found->key = SO_ABSENT;
  found->value = 0;
}

static void append_keys(so_ref array, const so_table *table, bool wants_strings) {
  for (size_t index = 0; table && index < table->used; index++) {
    so_ref key = table->entries[index].key;
    if (key == SO_ABSENT || so_is_string(key) != wants_strings) continue;
    // A symbol outside the heap is one that the compiler knows, and lists by itself if programs may see it.
    if (!wants_strings && so_size_of(key) == 0) continue;
    so_set_element(array, so_grow(array), so_box(key));
    so_count_element(array);
  }
}

void so_append_table_strings(so_ref array, so_table *const *place) { append_keys(array, *place, true); }
void so_append_table_symbols(so_ref array, so_table *const *place) { append_keys(array, *place, false); }
