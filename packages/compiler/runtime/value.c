#include "value.h"

#include "text.h"

unsigned so_type_of_value(so_value value) { return so_is_number(value) ? SO_NUMBER : so_type_of_ref(so_unbox(value)); }

bool so_is_truthy_ref(so_ref reference) {
  return so_is_string(reference) ? so_length(reference) > 0 : so_is_true_or_object(reference);
}

bool so_is_truthy(so_value value) {
  if (!so_is_number(value)) return so_is_truthy_ref(so_unbox(value));
  return value != 0 && value != SO_NEGATIVE_ZERO && value != SO_NAN;
}

bool so_equal_refs(so_ref a, so_ref b) {
  if (a == b) return true;
  return so_is_string(a) && so_is_string(b) && so_length(a) == so_length(b) && so_compare_strings(a, b) == 0;
}

SO_INLINE so_value without_sign_of_zero(so_value value) { return value == SO_NEGATIVE_ZERO ? 0 : value; }

bool so_equal(so_value a, so_value b) {
  if (!so_is_number(a) && !so_is_number(b)) return so_equal_refs(so_unbox(a), so_unbox(b));
  return without_sign_of_zero(a) == without_sign_of_zero(b) && a != SO_NAN;
}

int32_t so_hash(so_value value) {
  uint32_t hash = 0;
  if (!so_is_number(value) && so_is_string(so_unbox(value))) {
    so_ref text = so_unbox(value);
    for (int32_t index = 0; index < so_length(text); index++) hash = hash * 31 + so_code_unit(text, index);
  } else {
    value = without_sign_of_zero(value);
    hash = (uint32_t)value ^ so_high_word(value);
  }
  // Tables use the low bits, so the high ones are folded in.
  hash *= 0x9e3779b1;
  return (hash ^ hash >> 15) & 0x3fffffff;
}
