#include "text.h"

#include <string.h>

#include "heap.h"
#include "report.h"

so_ref so_new_string(int32_t length, bool is_wide) {
  if ((uint32_t)length >= SO_MAX_LENGTH) so_out_of_memory();
  size_t bytes = offsetof(so_narrow_string, units) + ((size_t)length << is_wide);
  so_list *text = so_allocate(is_wide ? SO_WIDE_STRING : SO_NARROW_STRING, bytes);
  text->length = length;
  return text;
}

static void copy_units(so_ref target, int32_t at, so_ref source, int32_t from, int32_t count) {
  if (!so_is_wide(target) && !so_is_wide(source)) {
    memcpy(((so_narrow_string *)target)->units + at, ((so_narrow_string *)source)->units + from, count);
    return;
  }
  for (int32_t done = 0; done < count; done++) so_set_code_unit(target, at + done, so_code_unit(source, from + done));
}

so_ref so_concatenate(so_ref a, so_ref b) {
  if (so_length(a) == 0) return b;
  if (so_length(b) == 0) return a;
  so_ref joined = so_new_string(so_length(a) + so_length(b), so_is_wide(a) || so_is_wide(b));
  copy_units(joined, 0, a, 0, so_length(a));
  copy_units(joined, so_length(a), b, 0, so_length(b));
  return joined;
}

so_ref so_slice(so_ref text, int32_t from, int32_t to) {
  if (to - from == so_length(text)) return text;
  so_ref part = so_new_string(to - from, so_is_wide(text));
  copy_units(part, 0, text, from, to - from);
  return part;
}

int32_t so_compare_strings(so_ref a, so_ref b) {
  int32_t difference = 0;
  for (int32_t index = 0; difference == 0 && index < so_length(a) && index < so_length(b); index++) {
    difference = so_code_unit(a, index) - so_code_unit(b, index);
  }
  if (difference == 0) difference = so_length(a) - so_length(b);
  return (difference > 0) - (difference < 0);
}

bool so_is_listed(so_ref word, so_ref list) {
  const uint8_t *units = ((so_narrow_string *)list)->units;
  for (int32_t start = 0, end = 0; start < so_length(list); start = ++end) {
    while (units[end] != ' ') end++;
    if (end - start != so_length(word)) continue;
    int32_t same = 0;
    while (start + same < end && units[start + same] == so_code_unit(word, same)) same++;
    if (start + same == end) return true;
  }
  return false;
}
