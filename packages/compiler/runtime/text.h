// Strings: UTF-16 code units, held in bytes where none is above 0xff.
#pragma once

#include "value.h"

#define SO_TEXT(unit, count) \
  struct {                   \
    so_header header;        \
    int32_t length;          \
    unit units[count];       \
  }

typedef SO_TEXT(uint8_t, ) so_narrow_string;
typedef SO_TEXT(uint16_t, ) so_wide_string;

SO_INLINE bool so_is_string(so_ref reference) { return so_type_of_ref(reference) - SO_NARROW_STRING < 2; }
SO_INLINE bool so_is_wide(so_ref text) { return so_type_of_object(text) == SO_WIDE_STRING; }

SO_INLINE int32_t so_code_unit_narrow(so_ref text, int32_t index) { return ((so_narrow_string *)text)->units[index]; }

SO_INLINE int32_t so_code_unit(so_ref text, int32_t index) {
  return so_is_wide(text) ? ((so_wide_string *)text)->units[index] : so_code_unit_narrow(text, index);
}

static inline void so_set_code_unit(so_ref text, int32_t index, uint32_t unit) {
  if (so_is_wide(text)) ((so_wide_string *)text)->units[index] = unit;
  else ((so_narrow_string *)text)->units[index] = unit;
}

so_ref so_new_string(int32_t length, bool is_wide);
so_ref so_concatenate(so_ref a, so_ref b);
// The pattern is a narrow string in flash, in which a mark stands for each further argument.
so_ref so_format(so_ref pattern, ...);
// The target is wide if the source is.
void so_copy_text(so_ref target, int32_t at, so_ref source);
so_ref so_slice(so_ref text, int32_t from, int32_t to);
// The list is a narrow string in which a space follows each word.
SO_PURE bool so_is_listed(so_ref word, so_ref list);
// -1, 0 or 1.
SO_PURE int32_t so_compare_strings(so_ref a, so_ref b);

SO_INLINE bool so_equal_strings(so_ref a, so_ref b) {
  if (a == b) return true;
  if (so_length(a) != so_length(b)) return false;
  return so_length(a) == 0 || (so_code_unit(a, 0) == so_code_unit(b, 0) && so_compare_strings(a, b) == 0);
}
