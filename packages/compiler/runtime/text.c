#include "text.h"

#include "heap.h"

SO_INLINE uint8_t *units_of(so_ref text) { return ((so_narrow_string *)text)->units; }

so_ref so_new_string(int32_t length, bool is_wide) {
  size_t bytes = offsetof(so_narrow_string, units) + ((size_t)length << is_wide);
  if ((uint32_t)length >= SO_MAX_LENGTH) so_out_of_memory(bytes);
  so_list *text = so_allocate(SO_NARROW_STRING + is_wide, bytes);
  text->length = length;
  return text;
}

static __attribute__((noinline)) void copy_wide(so_ref target, int32_t at, so_ref source, int32_t from, int32_t count) {
  for (int32_t done = 0; done < count; done++) so_set_code_unit(target, at + done, so_code_unit(source, from + done));
}

// The target is wide if the source is.
SO_INLINE void copy_units(so_ref target, int32_t at, so_ref source, int32_t from, int32_t count) {
  if (so_is_wide(target)) copy_wide(target, at, source, from, count);
  else so_copy(units_of(target) + at, units_of(source) + from, count);
}

void so_copy_text(so_ref target, int32_t at, so_ref source) { copy_units(target, at, source, 0, so_length(source)); }

static so_ref character_of(uint8_t unit) {
  so_narrow_string *text = so_new_object(SO_NARROW_STRING, offsetof(so_narrow_string, units) + 1);
  text->length = 1;
  text->units[0] = unit;
  return text;
}

so_ref so_concatenate(so_ref a, so_ref b) {
  if (so_length(a) == 0) return b;
  if (so_length(b) == 0) return a;
  SO_HOLD(held, a, b);
  so_ref joined = so_new_string(so_length(a) + so_length(b), so_is_wide(a) || so_is_wide(b));
  so_unlink(&held.head);
  a = held.slots[0];
  b = held.slots[1];
  copy_units(joined, 0, a, 0, so_length(a));
  copy_units(joined, so_length(a), b, 0, so_length(b));
  return joined;
}

so_ref so_slice(so_ref text, int32_t from, int32_t to) {
  if (to - from == so_length(text)) return text;
  if (to - from == 1 && !so_is_wide(text)) return character_of(units_of(text)[from]);
  SO_HOLD(held, text);
  so_ref part = so_new_string(to - from, so_is_wide(text));
  so_unlink(&held.head);
  copy_units(part, 0, held.slots[0], from, to - from);
  return part;
}

int32_t so_compare_strings(so_ref a, so_ref b) {
  int32_t common = so_length(a) < so_length(b) ? so_length(a) : so_length(b);
  int32_t index = 0;
  if (!so_is_wide(a) && !so_is_wide(b)) {
    while (index < common && units_of(a)[index] == units_of(b)[index]) index++;
  }
  while (index < common && so_code_unit(a, index) == so_code_unit(b, index)) index++;
  int32_t difference = index < common ? so_code_unit(a, index) - so_code_unit(b, index) : so_length(a) - so_length(b);
  return (difference > 0) - (difference < 0);
}

bool so_is_listed(so_ref word, so_ref list) {
  const uint8_t *units = units_of(list);
  for (int32_t start = 0, end = 0; start < so_length(list); start = ++end) {
    while (units[end] != ' ') end++;
    if (end - start != so_length(word)) continue;
    int32_t same = 0;
    while (start + same < end && units[start + same] == so_code_unit(word, same)) same++;
    if (start + same == end) return true;
  }
  return false;
}
