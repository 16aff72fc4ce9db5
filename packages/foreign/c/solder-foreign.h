// What the C that is generated from a table uses: tests of a header's types, and the way back for callbacks.
#pragma once

#include <stddef.h>
#include <stdint.h>

// An expression of that type, which is never evaluated.
#define SOLDER_VALUE(type) (*(__typeof__(type) *)0)
#define SOLDER_IS(type, other) __builtin_types_compatible_p(type, other)

// A plain char is signed on some computers and unsigned on a chip, so it passes for both.
#define SOLDER_ANY_SIGNED(test, type, size) \
  (test(type, char, size) || test(type, signed char, size) || test(type, short, size) || test(type, int, size) || \
   test(type, long, size) || test(type, long long, size))
#define SOLDER_ANY_UNSIGNED(test, type, size) \
  (test(type, char, size) || test(type, unsigned char, size) || test(type, unsigned short, size) || \
   test(type, unsigned, size) || test(type, unsigned long, size) || test(type, unsigned long long, size))

#define SOLDER_IS_SIZED(type, other, size) (SOLDER_IS(type, other) && sizeof(other) == (size))
#define SOLDER_IS_SIGNED(type, size) SOLDER_ANY_SIGNED(SOLDER_IS_SIZED, type, size)
#define SOLDER_IS_UNSIGNED(type, size) SOLDER_ANY_UNSIGNED(SOLDER_IS_SIZED, type, size)
#define SOLDER_IS_ISIZE(type) (SOLDER_IS_SIGNED(type, 4) || SOLDER_IS_SIGNED(type, sizeof(void *)))
#define SOLDER_IS_USIZE(type) (SOLDER_IS_UNSIGNED(type, 4) || SOLDER_IS_UNSIGNED(type, sizeof(void *)))
#define SOLDER_HAS_INTEGER_SIZE(type, size) (SOLDER_IS_SIGNED(type, size) || SOLDER_IS_UNSIGNED(type, size))
#define SOLDER_IS_ENUM(type) \
  (SOLDER_HAS_INTEGER_SIZE(type, 1) || SOLDER_HAS_INTEGER_SIZE(type, 2) || SOLDER_HAS_INTEGER_SIZE(type, 4))
#define SOLDER_IS_INTEGER(type) (SOLDER_IS_ENUM(type) || SOLDER_HAS_INTEGER_SIZE(type, 8))
#define SOLDER_IS_NUMBER(type) (SOLDER_IS_INTEGER(type) || SOLDER_IS(type, float) || SOLDER_IS(type, double))

// Only a constant times zero is a null pointer, which takes the type of the other branch.
#define SOLDER_IS_CONSTANT(integer) SOLDER_IS(__typeof__(1 ? (void *)((intptr_t)(integer) * 0) : (int *)0), int *)
// A constant is judged by its value, and a variable by its width.
#define SOLDER_FITS(integer, type) \
  __builtin_choose_expr(SOLDER_IS_CONSTANT(integer), (type)(integer) == (integer), sizeof(integer) <= sizeof(type))

// An expression of that type, or an int in place of void.
#define SOLDER_OPERAND(type) __builtin_choose_expr(SOLDER_IS(type, void), 0, SOLDER_VALUE(type))
#define SOLDER_POINTER_CLASS 5
#define SOLDER_IS_POINTER(type) (__builtin_classify_type(SOLDER_OPERAND(type)) == SOLDER_POINTER_CLASS)
// An expression that can be dereferenced, whatever the type is.
#define SOLDER_AS_POINTER(type) __builtin_choose_expr(SOLDER_IS_POINTER(type), SOLDER_OPERAND(type), (char *)0)
#define SOLDER_TARGET(type) __typeof__(*SOLDER_AS_POINTER(type))
#define SOLDER_POINTS_TO(type, other) \
  _Generic(SOLDER_OPERAND(type), other *: 1, const other *: 1, volatile other *: 1, const volatile other *: 1, default: 0)
#define SOLDER_POINTS_TO_SIZED(type, other, size) (SOLDER_POINTS_TO(type, other) && sizeof(other) == (size))

#define SOLDER_IS_ARRAY(type, element) (SOLDER_POINTS_TO(type, void) || SOLDER_POINTS_TO(type, element))
#define SOLDER_IS_SIGNED_ARRAY(type, size) (SOLDER_POINTS_TO(type, void) || SOLDER_ANY_SIGNED(SOLDER_POINTS_TO_SIZED, type, size))
#define SOLDER_IS_UNSIGNED_ARRAY(type, size) \
  (SOLDER_POINTS_TO(type, void) || SOLDER_ANY_UNSIGNED(SOLDER_POINTS_TO_SIZED, type, size))
#define SOLDER_IS_STRING(type) (SOLDER_POINTS_TO(type, char) || SOLDER_POINTS_TO(type, unsigned char))

// Only a function is passed as the same type as its own address, among all that a pointer can lead to.
#define SOLDER_IS_FUNCTION_POINTER(type) \
  SOLDER_DECAYS_TO(__builtin_choose_expr(SOLDER_POINTS_TO(type, void), (char *)0, SOLDER_AS_POINTER(type)))
#define SOLDER_DECAYS_TO(pointer) SOLDER_IS(void (*)(__typeof__(*pointer)), void (*)(__typeof__(pointer)))

#define SOLDER_POINTS_TO_WIDE(type, other, size) (SOLDER_POINTS_TO(type, other) && sizeof(other) > (size))
#define SOLDER_IS_BYTES(type) \
  (SOLDER_IS_POINTER(type) && !SOLDER_IS_FUNCTION_POINTER(type) && \
   !SOLDER_POINTS_TO(type, float) && !SOLDER_POINTS_TO(type, double) && \
   !SOLDER_ANY_SIGNED(SOLDER_POINTS_TO_WIDE, type, 1) && !SOLDER_ANY_UNSIGNED(SOLDER_POINTS_TO_WIDE, type, 1))
#define SOLDER_IS_CONST_BYTES(type) \
  (SOLDER_IS_BYTES(type) && SOLDER_IS(__typeof__(SOLDER_AS_POINTER(type)), const SOLDER_TARGET(type) *))

// The fields of a struct that may be misaligned.
#define SOLDER_LOAD(type, place) \
  ({ union { char solder_bytes[sizeof(type)]; type solder_value; } solder_copy; \
     __builtin_memcpy(solder_copy.solder_bytes, place, sizeof(type)); solder_copy.solder_value; })
#define SOLDER_STORE(type, place, value) \
  ({ type solder_copy = value; __builtin_memcpy(place, (const void *)&solder_copy, sizeof(type)); })

// Text that fills its array has no zero. So the array's size is left for solder_high_half: 0 if there is none.
#define SOLDER_STRING_AT(type, place) \
  (SOLDER_IS(type, __typeof__(SOLDER_VALUE(type) + 0)) \
       ? (solder_split(0), SOLDER_LOAD(char *, place)) \
       : (solder_split((uint64_t)SOLDER_SIZE_OF_TEXT(type) << 32), (place)))
// A flexible array has no size but as a member.
#define SOLDER_SIZE_OF_TEXT(type) (sizeof(struct { char solder_first; type solder_text; }) - 1)

// A size_t that stands in for an element of 32 bits, which gets its value back as the block ends.
typedef struct {
  uint32_t *solder_element;
  size_t solder_value;
} solder_size_copy;

static inline void solder_copy_size_back(solder_size_copy *solder_copy) {
  if (solder_copy->solder_element) *solder_copy->solder_element = (uint32_t)solder_copy->solder_value;
}

#define SOLDER_COPY_SIZE(name, address) \
  __attribute__((cleanup(solder_copy_size_back))) solder_size_copy name = {address, address ? *(uint32_t *)address : 0}
#define SOLDER_SIZE_ADDRESS(name) (name.solder_element ? (void *)&name.solder_value : (void *)0)

// The result of a callback, or one of its arguments.
typedef union {
  int64_t q;
  float f;
  double d;
} solder_cell;

// The first cell is the result, which stays as it is if the callback throws.
void solder_run_callback(int32_t id, solder_cell *cells);

// Gives the low half, and keeps the other for solder_high_half.
uint32_t solder_split(uint64_t wide);
