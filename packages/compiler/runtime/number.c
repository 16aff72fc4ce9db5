#include "number.h"

#include <math.h>

#include "double-bits.h"
#include "machine.h"

// Conversions and comparisons work on the bits, since each soft-float routine costs up to 2 KiB on a Cortex-M0.

typedef union {
  float number;
  uint32_t bits;
} float_bits;

SO_INLINE bool both_small(so_value a, so_value b) { return so_is_small(a) && so_is_small(b); }

// Exact below 2 ** 53.
static uint64_t bits_of_integer(int64_t integer) {
  if (integer == 0) return 0;
  uint64_t magnitude = integer < 0 ? -integer : integer;
  int shift = __builtin_clzll(magnitude) - (63 - FRACTION_BITS);
  // The hidden bit carries one into the exponent.
  uint64_t exponent = EXPONENT_BIAS + FRACTION_BITS - shift - 1;
  return ((uint64_t)integer & SIGN) + (exponent << FRACTION_BITS) + (magnitude << shift);
}

uint64_t so_bits_of(so_value number) {
  return so_is_small(number) ? bits_of_integer(number) : (uint64_t)number - SO_DOUBLE_OFFSET;
}

so_value so_from_bits(uint64_t bits) {
  int exponent = exponent_of(bits);
  if (bits == 0) return 0;
  if (exponent >= 0 && exponent <= 48) {
    int shift = FRACTION_BITS - exponent;
    int64_t magnitude = significand_of(bits) >> shift;
    int64_t integer = bits & SIGN ? -magnitude : magnitude;
    if (bits << (64 - shift) == 0 && so_is_small(integer)) return integer;
  }
  return (bits & ~SIGN) > INFINITY_BITS ? SO_NAN : (so_value)(bits + SO_DOUBLE_OFFSET);
}

SO_INLINE so_value from_integer(int64_t integer) {
  return so_is_small(integer) ? integer : (so_value)(bits_of_integer(integer) + SO_DOUBLE_OFFSET);
}

// The last four bits of a small integer's significand are zeros, and those of most fractions are not.
SO_INLINE so_value from_double(double number) {
  uint64_t bits = (double_bits){.number = number}.bits;
  bool is_plain = (bits & 15) != 0 && exponent_of(bits) <= EXPONENT_BIAS;
  return is_plain ? (so_value)(bits + SO_DOUBLE_OFFSET) : so_from_bits(bits);
}

SO_INLINE double to_double(so_value number) {
  uint64_t bits = so_usually(!so_is_small(number)) ? (uint64_t)number - SO_DOUBLE_OFFSET : so_bits_of(number);
  return (double_bits){.bits = bits}.number;
}

so_value so_from_double(double number) { return from_double(number); }
double so_to_double(so_value number) { return to_double(number); }

uint32_t so_wrap_double(so_value number) {
  uint64_t bits = (uint64_t)number - SO_DOUBLE_OFFSET;
  int shift = exponent_of(bits) - FRACTION_BITS;
  if (shift < -FRACTION_BITS || shift >= 32) return 0;
  uint32_t magnitude = shift < 0 ? significand_of(bits) >> -shift : significand_of(bits) << shift;
  return bits & SIGN ? -magnitude : magnitude;
}

int32_t so_to_index(so_value number) {
  if (so_is_small(number)) return number < 0 ? -1 : number > SO_MAX_LENGTH ? SO_MAX_LENGTH : number;
  if (number == SO_NEGATIVE_ZERO) return 0;
  uint64_t bits = (uint64_t)number - SO_DOUBLE_OFFSET;
  return bits <= INFINITY_BITS && exponent_of(bits) >= 48 ? SO_MAX_LENGTH : -1;
}

uint8_t so_clamp_to_byte(so_value number) {
  if (!so_less(0, number)) return 0;
  if (!so_less(number, 255)) return 255;
  if (so_is_small(number)) return number;
  uint64_t bits = so_bits_of(number);
  if (exponent_of(bits) < -1) return 0;
  // Rounds to the nearest, and a half to the even one.
  int shift = FRACTION_BITS - exponent_of(bits);
  uint64_t significand = significand_of(bits);
  return (significand + (1ull << (shift - 1)) - 1 + (significand >> shift & 1)) >> shift;
}

so_value so_negate(so_value number) {
  return so_is_small(number) && number != 0 ? from_integer(-number) : so_from_double(-to_double(number));
}

so_value so_abs(so_value number) {
  if (so_is_small(number)) return number < 0 ? from_integer(-number) : number;
  return so_from_bits(so_bits_of(number) & ~SIGN);
}

// Most generic numbers are counts and offsets. All else is in functions apart, so that those save no registers.
#define APART static __attribute__((noinline))

// The symbol is weak, but gcc is not told: it would then end no function with a jump to it.
#define REPLACEABLE(name) __asm__(".weak " #name); __attribute__((noipa))

REPLACEABLE(so_add_doubles) so_value so_add_doubles(so_value a, double b) {
  if ((double_bits){.number = b}.bits == SIGN) return a;
  return so_from_double(to_double(a) + b);
}

APART so_value add_any(so_value a, so_value b) { return both_small(a, b) && so_is_small(a + b) ? a + b : so_add_doubles(a, to_double(b)); }

SO_FOR_SPEED so_value so_add(so_value a, so_value b) {
  return so_usually(so_is_uint32(a | b)) ? (so_value)(uint32_t)a + (uint32_t)b : add_any(a, b);
}

SO_FOR_SPEED so_value so_add_narrow(so_value number, int32_t addend) { return so_add_int32(number, addend); }

REPLACEABLE(so_redo_sum) so_value so_redo_sum(so_value plain_sum, int32_t addend) {
  return so_add_doubles((uint64_t)plain_sum - addend, addend);
}

APART so_value subtract_any(so_value a, so_value b) {
  return both_small(a, b) && so_is_small(a - b) ? a - b : so_add_doubles(a, -to_double(b));
}

SO_FOR_SPEED so_value so_subtract(so_value a, so_value b) {
  return so_usually(so_is_uint32(a | b)) ? (so_value)(uint32_t)a - (uint32_t)b : subtract_any(a, b);
}

REPLACEABLE(so_multiply_doubles) so_value so_multiply_doubles(so_value a, so_value b) {
  return so_from_double(to_double(a) * to_double(b));
}

so_value so_multiply(so_value a, so_value b) {
  if (a == (int32_t)a && b == (int32_t)b && so_is_small(a * b)) return so_multiply_integers(a, b);
  return so_multiply_doubles(a, b);
}

REPLACEABLE(so_divide) so_value so_divide(so_value a, so_value b) { return so_from_double(so_to_double(a) / so_to_double(b)); }

so_value so_remainder_integers(so_value a, so_value b) {
  if (b == 0) return SO_NAN;
  so_value remainder = a == (uint32_t)a && b == (uint32_t)b ? (uint32_t)a % (uint32_t)b : a % b;
  return remainder == 0 && a < 0 ? SO_NEGATIVE_ZERO : remainder;
}

__attribute__((noinline)) uint64_t so_normalized(uint64_t magnitude, int *exponent) {
  *exponent = magnitude >> FRACTION_BITS;
  if (*exponent > 0) return significand_of(magnitude);
  for (*exponent = 1; magnitude < HIDDEN_BIT; --*exponent) magnitude <<= 1;
  return magnitude;
}

// Long division of magnitudes, which is exact. The C library's fmod takes four times the flash.
SO_INLINE uint64_t remainder_of_bits(uint64_t dividend, uint64_t divisor) {
  if (dividend >= INFINITY_BITS || divisor > INFINITY_BITS || divisor == 0) return ~SIGN;
  if (dividend < divisor) return dividend;
  int from, exponent;
  uint64_t rest = so_normalized(dividend, &from), step = so_normalized(divisor, &exponent);
  for (int left = from - exponent;; left--, rest <<= 1) {
    if (rest >= step) rest -= step;
    if (rest == 0) return 0;
    if (left == 0) break;
  }
  for (; rest < HIDDEN_BIT && exponent > 1; exponent--) rest <<= 1;
  for (; exponent < 1; exponent++) rest >>= 1;
  return ((uint64_t)(exponent - 1) << FRACTION_BITS) + rest;
}

APART so_value remainder_of_any(so_value a, so_value b) {
  uint64_t dividend = so_bits_of(a);
  return so_from_bits((dividend & SIGN) | remainder_of_bits(dividend & ~SIGN, so_bits_of(b) & ~SIGN));
}

so_value so_remainder(so_value a, so_value b) { return both_small(a, b) ? so_remainder_integers(a, b) : remainder_of_any(a, b); }

so_value so_truncate_divide_integers(so_value a, so_value b) {
  if (b == 0) return a == 0 ? SO_NAN : (so_value)((((uint64_t)a & SIGN) | INFINITY_BITS) + SO_DOUBLE_OFFSET);
  so_value quotient = a == (uint32_t)a && b == (uint32_t)b ? (uint32_t)a / (uint32_t)b : a / b;
  return quotient == 0 && (a ^ b) < 0 ? SO_NEGATIVE_ZERO : from_integer(quotient);
}

so_value so_floor_divide_integers(so_value a, so_value b) {
  bool rounds_away = b != 0 && (a ^ b) < 0 && a % b != 0;
  return rounds_away ? a / b - 1 : so_truncate_divide_integers(a, b);
}

so_value so_floor_divide(so_value a, so_value b) {
  return both_small(a, b) ? so_floor_divide_integers(a, b) : so_floor(so_divide(a, b));
}

so_value so_truncate_divide(so_value a, so_value b) {
  return both_small(a, b) ? so_truncate_divide_integers(a, b) : so_trunc(so_divide(a, b));
}

// Rounds towards zero, or else away from it where the number has the given sign.
static so_value round_to_integer(so_value number, bool may_round_away, uint64_t sign) {
  if (so_is_small(number)) return number;
  uint64_t bits = so_bits_of(number);
  int exponent = exponent_of(bits);
  if (exponent >= FRACTION_BITS || number == SO_NEGATIVE_ZERO) return number;
  bool away = may_round_away && (bits & SIGN) == sign;
  if (exponent < 0) return so_from_bits((bits & SIGN) | (away ? bits_of_integer(1) : 0));
  uint64_t fraction = (HIDDEN_BIT - 1) >> exponent;
  return so_from_bits((away ? bits + fraction : bits) & ~fraction);
}

so_value so_floor(so_value number) { return round_to_integer(number, true, SIGN); }
so_value so_ceil(so_value number) { return round_to_integer(number, true, 0); }
so_value so_trunc(so_value number) { return round_to_integer(number, false, 0); }

// An integer that is ordered as the number is, with both zeros equal.
static int64_t rank_of(so_value number) {
  uint64_t bits = so_bits_of(number);
  return bits & SIGN ? -(int64_t)(bits & ~SIGN) : (int64_t)bits;
}

APART bool less_slowly(so_value a, so_value b) {
  return a != SO_NAN && b != SO_NAN && rank_of(a) < rank_of(b);
}

bool so_less(so_value a, so_value b) { return both_small(a, b) ? a < b : less_slowly(a, b); }

bool so_less_or_equal(so_value a, so_value b) {
  return both_small(a, b) ? a <= b : a != SO_NAN && b != SO_NAN && !less_slowly(b, a);
}

APART so_value min_of_any(so_value a, so_value b) {
  if (a == SO_NAN || so_less(a, b) || (a == SO_NEGATIVE_ZERO && b == 0)) return a;
  return b;
}

SO_FOR_SPEED so_value so_min(so_value a, so_value b) {
  if (!so_usually(so_is_uint32(a | b))) return min_of_any(a, b);
  return (uint32_t)a < (uint32_t)b ? (uint32_t)a : (uint32_t)b;
}

so_value so_min_by_bits(so_value a, so_value b) { return so_is_nan(b) || (b < a && !so_is_nan(a)) ? b : a; }
so_value so_max_by_bits(so_value a, so_value b) { return a > b ? a : b; }

so_value so_max(so_value a, so_value b) {
  if (a == SO_NAN || so_less(b, a) || (a == 0 && b == SO_NEGATIVE_ZERO)) return a;
  return b;
}

uint32_t so_double_high(so_value number) { return so_bits_of(number) >> 32; }
uint32_t so_double_low(so_value number) { return so_bits_of(number); }
so_value so_double_from_bits(uint32_t high, uint32_t low) { return so_from_bits((uint64_t)high << 32 | low); }
uint32_t so_float_bits(so_value number) { return (float_bits){.number = so_to_double(number)}.bits; }
so_value so_float_from_bits(uint32_t bits) { return so_from_double((float_bits){.bits = bits}.number); }

so_value so_from_float(float number) { return so_from_double(number); }
float so_to_float(so_value number) { return so_is_int32(number) ? (float)(int32_t)number : (float)so_to_double(number); }

float so_min_of_floats(float a, float b) { return a != a || a < b || (a == b && signbit(a)) ? a : b; }
float so_max_of_floats(float a, float b) { return a != a || a > b || (a == b && signbit(b)) ? a : b; }
