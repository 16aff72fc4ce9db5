// Arithmetic for programs that seldom need it. It gives what the C library's does, in a third of the flash.
#include "double-bits.h"

#define APART static __attribute__((noinline))

// Below a significand, while it is rounded. The lowest is set if any that was shifted out was.
#define GUARD_BITS 11

APART uint64_t shifted_right(uint64_t bits, int count) {
  for (; count > 0 && bits > 1; count--) bits = bits >> 1 | (bits & 1);
  return bits;
}

// The double that is nearest to `bits * 2 ** (exponent - EXPONENT_BIAS - 63)`, where `bits` is not 0.
APART so_value rounded(uint64_t bits, int exponent, bool is_negative) {
  for (; !(bits & SIGN); exponent--) bits <<= 1;
  if (exponent < 1) {
    bits = shifted_right(bits, 1 - exponent);
    exponent = 1;
  }
  uint32_t rest = bits & ((1 << GUARD_BITS) - 1);
  bits >>= GUARD_BITS;
  // A half goes to the even one. The hidden bit carries one into the exponent, and so may this.
  bits += ((uint64_t)(exponent - 1) << FRACTION_BITS) + (rest + (bits & 1) > 1 << (GUARD_BITS - 1));
  return so_from_bits((is_negative ? SIGN : 0) | (exponent > 2 * EXPONENT_BIAS ? INFINITY_BITS : bits));
}

// The first has the greater magnitude. Neither is subnormal.
SO_INLINE so_value sum_of_bits(uint64_t large, uint64_t small) {
  int exponent = exponent_of(large);
  if (large == (small ^ SIGN)) return exponent > EXPONENT_BIAS ? SO_NAN : 0;
  if (exponent > EXPONENT_BIAS || small << 1 == 0) return so_from_bits(large);
  // One bit is left for a carry.
  uint64_t sum = significand_of(large) << (GUARD_BITS - 1);
  uint64_t part = shifted_right(significand_of(small) << (GUARD_BITS - 1), exponent - exponent_of(small));
  return rounded((large ^ small) & SIGN ? sum - part : sum + part, exponent + EXPONENT_BIAS + 1, large & SIGN);
}

so_value so_add_whole(so_value a, double b) {
  uint64_t first = so_bits_of(a), second = (double_bits){.number = b}.bits;
  bool is_first_larger = (first & ~SIGN) > (second & ~SIGN);
  return sum_of_bits(is_first_larger ? first : second, is_first_larger ? second : first);
}

so_value so_redo_whole_sum(so_value plain_sum, int32_t addend) {
  return so_add_whole((uint64_t)plain_sum - addend, (double_bits){.bits = so_bits_of(addend)}.number);
}

// These two take significands, and give the result with its first bit at or just below bit 62.

SO_INLINE uint64_t product_of(uint64_t a, uint64_t b) {
  uint64_t product = 0;
  for (a <<= GUARD_BITS - 1; b != 0; b >>= 1) product = (product >> 1 | (product & 1)) + (b & 1 ? a : 0);
  return product;
}

SO_INLINE uint64_t quotient_of(uint64_t rest, uint64_t divisor) {
  uint64_t quotient = 0;
  for (int left = 63; left > 0; left--, rest <<= 1) {
    quotient <<= 1;
    if (rest < divisor) continue;
    rest -= divisor;
    quotient++;
  }
  return quotient | (rest != 0);
}

APART so_value product_or_quotient(so_value a, so_value b, bool divides) {
  uint64_t first = so_bits_of(a), second = so_bits_of(b), sign = (first ^ second) & SIGN;
  first &= ~SIGN;
  second &= ~SIGN;
  bool is_zero = first == 0 || second == (divides ? INFINITY_BITS : 0);
  bool is_infinite = first == INFINITY_BITS || second == (divides ? 0 : INFINITY_BITS);
  if (so_is_nan(a) || so_is_nan(b) || (is_zero && is_infinite)) return SO_NAN;
  if (is_zero || is_infinite) return so_from_bits(is_zero ? sign : sign | INFINITY_BITS);
  int exponent, other;
  first = so_normalized(first, &exponent);
  second = so_normalized(second, &other);
  other -= EXPONENT_BIAS;
  uint64_t bits = divides ? quotient_of(first, second) : product_of(first, second);
  return rounded(bits, exponent + 1 + (divides ? -other : other), sign);
}

so_value so_multiply_slowly(so_value a, so_value b) { return product_or_quotient(a, b, false); }
so_value so_divide_slowly(so_value a, so_value b) { return product_or_quotient(a, b, true); }

uint64_t so_long_division(uint64_t dividend, uint64_t divisor, uint64_t *remainder) {
  uint64_t rest = 0;
  // The quotient comes in from below as the dividend goes out at the top, and a short divisor takes 16 bits at once.
  if (divisor <= UINT16_MAX) {
    for (int left = 4; left > 0; left--) {
      uint32_t part = (uint32_t)rest << 16 | (uint32_t)(dividend >> 48);
      dividend = dividend << 16 | part / (uint32_t)divisor;
      rest = part % (uint32_t)divisor;
    }
  } else {
    rest = dividend >> 48;
    dividend <<= 16;
    for (int left = 48; left > 0; left--) {
      rest = rest << 1 | dividend >> 63;
      dividend <<= 1;
      if (rest < divisor) continue;
      rest -= divisor;
      dividend++;
    }
  }
  if (remainder) *remainder = rest;
  return dividend;
}
