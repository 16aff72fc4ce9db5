// The properties of an object that has no fixed layout: a hash table that keeps insertion order.
// An object holds a pointer to it, which is null while it is empty. Keys are strings and symbols.
#pragma once

#include "array.h"

// Absent if there is no such key.
so_value so_table_get(so_table *const *place, so_ref key);
void so_table_set(so_table **place, so_ref key, so_value value);
void so_table_delete(so_table *const *place, so_ref key);
void so_append_table_strings(so_ref array, so_table *const *place);
void so_append_table_symbols(so_ref array, so_table *const *place);
