// Arithmetic on generic numbers. Only what needs floating point links it.
#pragma once

#include "value.h"

SO_CONST so_value so_from_double(double number);
SO_CONST double so_to_double(so_value number);
SO_CONST uint32_t so_wrap_double(so_value number);
// An index, limited to SO_MAX_LENGTH; or -1 for a number that is none.
SO_CONST int32_t so_to_index(so_value number);
SO_CONST uint8_t so_clamp_to_byte(so_value number);

SO_INLINE bool so_is_nan(so_value number) { return so_high_word(number) == so_high_word(SO_NAN); }

// ToUint32.
static inline uint32_t so_to_bits(so_value number) { return so_is_small(number) ? (uint32_t)number : so_wrap_double(number); }

SO_INLINE uint32_t so_to_bits_quickly(so_value number) {
  return so_usually(so_is_small(number)) ? (uint32_t)number : so_to_bits(number);
}

SO_CONST so_value so_add(so_value a, so_value b);
SO_CONST so_value so_add_narrow(so_value number, int32_t addend);
SO_CONST so_value so_subtract(so_value a, so_value b);
SO_CONST so_value so_multiply(so_value a, so_value b);
SO_CONST so_value so_divide(so_value a, so_value b);
SO_CONST so_value so_remainder(so_value a, so_value b);
SO_CONST so_value so_floor_divide(so_value a, so_value b);
SO_CONST so_value so_truncate_divide(so_value a, so_value b);
SO_CONST so_value so_negate(so_value number);
SO_CONST so_value so_abs(so_value number);
SO_CONST so_value so_floor(so_value number);
SO_CONST so_value so_ceil(so_value number);
SO_CONST so_value so_trunc(so_value number);
SO_CONST so_value so_min(so_value a, so_value b);
SO_CONST so_value so_max(so_value a, so_value b);
// For whole numbers or NaN, of which at most one is a negative double.
SO_CONST so_value so_min_by_bits(so_value a, so_value b);
SO_CONST so_value so_max_by_bits(so_value a, so_value b);
SO_CONST bool so_less(so_value a, so_value b);
SO_CONST bool so_less_or_equal(so_value a, so_value b);

// The sums that are no small integers. A program that adds no fractions defines the first two by the others.
SO_CONST so_value so_add_doubles(so_value a, double b);
SO_CONST so_value so_redo_sum(so_value plain_sum, int32_t addend);
SO_CONST so_value so_add_whole(so_value a, double b);
SO_CONST so_value so_redo_whole_sum(so_value plain_sum, int32_t addend);

// Likewise, a program that multiplies and divides no fractions defines so_divide and the first of these by the others.
SO_CONST so_value so_multiply_doubles(so_value a, so_value b);
SO_CONST so_value so_multiply_slowly(so_value a, so_value b);
SO_CONST so_value so_divide_slowly(so_value a, so_value b);

// The divisor is from 1 to 2 ** 63.
uint64_t so_long_division(uint64_t dividend, uint64_t divisor, uint64_t *remainder);

// Defines the function of libgcc that C's division of 64 bits comes to, on a core that can divide 32.
#ifdef __ARM_ARCH_EXT_IDIV__
#define SO_USE_SMALL_DIVISION \
  uint64_t __udivmoddi4(uint64_t a, uint64_t b, uint64_t *remainder) { return so_long_division(a, b, remainder); }
#else
#define SO_USE_SMALL_DIVISION
#endif

// It keeps no copy of the number, so that a running total needs only two registers.
SO_INLINE so_value so_add_int32(so_value number, int32_t addend) {
  so_value sum = (uint64_t)number + addend;
  return so_usually(so_is_small(sum)) ? sum : so_redo_sum(sum, addend);
}

// For small integers. The results may still be -0, infinite or NaN.
SO_CONST so_value so_remainder_integers(so_value a, so_value b);
SO_CONST so_value so_floor_divide_integers(so_value a, so_value b);
SO_CONST so_value so_truncate_divide_integers(so_value a, so_value b);

// For a product that is known to be a small integer or -0.
static inline so_value so_multiply_integers(int32_t a, int32_t b) {
  so_value product = (int64_t)a * b;
  return product == 0 && (a | b) < 0 ? SO_NEGATIVE_ZERO : product;
}

#define so_pick(a, relation, b) ((so_value)(a) relation (b) ? (so_value)(a) : (b))

SO_INLINE int32_t so_clz32(uint32_t bits) { return bits == 0 ? 32 : __builtin_clz(bits); }

SO_CONST uint32_t so_double_high(so_value number);
SO_CONST uint32_t so_double_low(so_value number);
SO_CONST so_value so_double_from_bits(uint32_t high, uint32_t low);
SO_CONST uint32_t so_float_bits(so_value number);
SO_CONST so_value so_float_from_bits(uint32_t bits);

SO_CONST so_value so_from_float(float number);
// It rounds to the nearest.
SO_CONST float so_to_float(so_value number);

// ToUint32.
static inline uint32_t so_wrap_float(float number) {
  return __builtin_fabsf(number) < 0x1p31f ? (uint32_t)(int32_t)number : so_to_bits(so_from_float(number));
}

SO_CONST float so_min_of_floats(float a, float b);
SO_CONST float so_max_of_floats(float a, float b);

// Whether the result of `add`, `sub` or `mul` on two small integers fits.
#define SO_FITS_INT32(operation, a, b) (!__builtin_##operation##_overflow_p(a, b, (int32_t)0))
#define SO_FITS_SMALL(operation, a, b) so_is_small(so_plain_##operation(a, b))
#define so_plain_add(a, b) ((int64_t)(a) + (b))
#define so_plain_sub(a, b) ((int64_t)(a) - (b))
// Its operands have 32 bits.
#define so_plain_mul(a, b) ((int64_t)(a) * (b))
