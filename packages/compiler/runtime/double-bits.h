// The bits of doubles, for the runtime's own arithmetic.
#pragma once

#include "number.h"

#define SIGN (1ull << 63)
#define FRACTION_BITS 52
#define HIDDEN_BIT (1ull << FRACTION_BITS)
#define EXPONENT_BIAS 1023
#define INFINITY_BITS (0x7ffull << FRACTION_BITS)

typedef union {
  double number;
  uint64_t bits;
} double_bits;

SO_INLINE int exponent_of(uint64_t bits) { return (int)(bits >> FRACTION_BITS & 0x7ff) - EXPONENT_BIAS; }
SO_INLINE uint64_t significand_of(uint64_t bits) { return (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT; }

SO_CONST uint64_t so_bits_of(so_value number);
SO_CONST so_value so_from_bits(uint64_t bits);

// Gives the significand of a magnitude that is not 0. A subnormal one is scaled up, and its biased exponent is below 1.
uint64_t so_normalized(uint64_t magnitude, int *exponent);
