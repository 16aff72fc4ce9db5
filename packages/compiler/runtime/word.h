// An integer that may be missing, in 32 bits: an element that may be a hole, say, or a sum of such elements.
#pragma once

#include "value.h"

// The six lowest values of the top byte stand for the five constants of so_ref, and NaN. Each is an immediate
// operand in Thumb-2. This agrees with src/emit/representation.ts.
typedef int32_t so_word;

#define so_word_of_ref(constant) ((so_word)(0x80000000u | (uint32_t)(uintptr_t)(constant) << 24))
#define SO_WORD_NAN so_word_of_ref(SO_NUMBER)
#define SO_WORD_MIN so_word_of_ref(SO_NUMBER + 1)

SO_INLINE bool so_word_is_integer(so_word word) { return word >= SO_WORD_MIN; }
SO_INLINE bool so_word_is_number(so_word word) { return word >= SO_WORD_NAN; }
SO_INLINE so_ref so_ref_of_word(so_word word) { return (so_ref)(uintptr_t)(word >> 24 & 7); }
SO_INLINE unsigned so_type_of_word(so_word word) { return so_word_is_number(word) ? SO_NUMBER : word >> 24 & 7; }
SO_INLINE uint32_t so_word_bits(so_word word) { return so_word_is_integer(word) ? word : 0; }

SO_INLINE int32_t so_plain_word(int32_t integer) {
  if (!so_word_is_integer(integer)) __builtin_unreachable();
  return integer;
}

SO_CONST so_value so_widen_slowly(so_word word);
SO_CONST so_word so_narrow_slowly(so_value value);

static inline so_value so_widen(so_word word) { return so_usually(so_word_is_integer(word)) ? word : so_widen_slowly(word); }
static inline so_word so_narrow(so_value value) { return so_usually(so_is_small(value)) ? value : so_narrow_slowly(value); }
