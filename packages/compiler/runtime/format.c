// Builds a string of several pieces with one allocation.
#include <stdarg.h>

#include "heap.h"
#include "text.h"

// These agree with src/passes/formats.ts.
#define MAX_VALUES 6
enum mark { TEXT = 1, INT32, UINT32 };

// Each of these gives the index after what it has written. With no target, it only counts.

static int32_t put_unit(so_ref target, int32_t at, uint32_t unit) {
  if (target) so_set_code_unit(target, at, unit);
  return at + 1;
}

static int32_t put_decimal(so_ref target, int32_t at, uint32_t number) {
  int32_t last = at;
  for (uint32_t rest = number; rest >= 10; rest /= 10) last++;
  for (int32_t index = last; index >= at; index--, number /= 10) put_unit(target, index, '0' + number % 10);
  return last + 1;
}

static int32_t put_all(so_ref target, const so_narrow_string *pattern, const so_ref *values) {
  int32_t at = 0;
  for (int32_t index = 0; index < pattern->length; index++) {
    uint8_t unit = pattern->units[index];
    if (unit == TEXT) {
      so_ref text = *values++;
      if (target) so_copy_text(target, at, text);
      at += so_length(text);
    } else if (unit == INT32 || unit == UINT32) {
      uint32_t number = (uintptr_t)*values++;
      bool is_negative = unit == INT32 && (int32_t)number < 0;
      if (is_negative) at = put_unit(target, at, '-');
      at = put_decimal(target, at, is_negative ? -number : number);
    } else {
      at = put_unit(target, at, unit);
    }
  }
  return at;
}

so_ref so_format(so_ref constant, ...) {
  const so_narrow_string *pattern = constant;
  SO_ROOTS(MAX_VALUES) held;
  so_link(&held.head);
  bool is_wide = false;
  va_list values;
  va_start(values, constant);
  for (int32_t index = 0, count = 0; index < pattern->length; index++) {
    uint8_t unit = pattern->units[index];
    if (unit == TEXT) {
      held.head.used |= 1u << count;
      held.slots[count] = va_arg(values, so_ref);
      is_wide |= so_is_wide(held.slots[count++]);
    } else if (unit == INT32 || unit == UINT32) {
      held.slots[count++] = (so_ref)(uintptr_t)va_arg(values, uint32_t);
    }
  }
  va_end(values);
  so_ref text = so_new_string(put_all(NULL, pattern, held.slots), is_wide);
  so_unlink(&held.head);
  put_all(text, pattern, held.slots);
  return text;
}
