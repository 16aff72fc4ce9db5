// How values and objects are held.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SO_INLINE static inline __attribute__((always_inline))
#define SO_PURE __attribute__((pure))
#define SO_CONST __attribute__((const))

#define so_usually(condition) __builtin_expect(condition, true)
#define so_rarely(condition) __builtin_expect(condition, false)

// Type ids, which agree with src/emit/type-ids.ts. Those of a program's objects follow.
enum so_type {
  SO_NUMBER = 5,
  SO_NARROW_STRING,
  SO_WIDE_STRING,
  SO_BUFFER,
  SO_RAW_BLOCK,
  SO_REF_BLOCK,
  SO_VALUE_BLOCK,
  SO_TABLE,
  SO_INT_ARRAY,
  SO_WORD_ARRAY,
  SO_REF_ARRAY,
  SO_VALUE_ARRAY,
  SO_FIRST_FAMILY,
};

// Any value but a number: the address of an object, or one of five small constants that are their own type ids.
typedef void *so_ref;

#define SO_UNDEFINED ((so_ref)0)
#define SO_NULL ((so_ref)1)
#define SO_FALSE ((so_ref)2)
#define SO_ABSENT ((so_ref)3)
#define SO_TRUE ((so_ref)4)

// Any value. Its top 16 bits tell which kind:
//   0x0000, 0xffff   an integer, as it is
//   0x0001           a reference
//   any other        a double's bits plus SO_DOUBLE_OFFSET
// A number that can have the first form always has it, and there is one NaN.
typedef int64_t so_value __attribute__((aligned(sizeof(void *))));

#define SO_REF_TAG (1ll << 48)
#define SO_DOUBLE_OFFSET (2ull << 48)
#define SO_NAN ((so_value)((0x7ff8ull << 48) + SO_DOUBLE_OFFSET))
#define SO_NEGATIVE_ZERO ((so_value)((1ull << 63) + SO_DOUBLE_OFFSET))

#define SO_MAX_LENGTH (1 << 28)

#if UINTPTR_MAX > UINT32_MAX
typedef uint32_t so_half;
#else
typedef uint16_t so_half;
#endif

#define SO_FROZEN 1
// The collector leaves the object in place: this time, because hardware has its address, or while C has it.
#define SO_PINNED 2
#define SO_LENT 4
#define SO_HELD 8
#define SO_IDENTITY_SHIFT 4

typedef struct __attribute__((aligned(sizeof(void *)))) {
  so_half type;
  // The flags above. The rest is its identity, a number that it gets when it is first hashed, since it may move.
  so_half state;
} so_header;

// How strings, buffers and arrays begin.
typedef struct {
  so_header header;
  int32_t length;
} so_list;

// What follows the header of a coroutine's closure: where it goes on, and why it returned.
typedef uint32_t so_progress;
#define SO_PROGRESS(resume_at, suspension) ((resume_at) << 2 | (suspension))
#define so_resume_at(progress) ((progress) >> 2)

SO_INLINE uint32_t so_high_word(so_value value) { return (uint64_t)value >> 32; }
SO_INLINE bool so_is_small(so_value value) { return so_high_word(value) + 0x10000 < 0x20000; }
SO_INLINE bool so_is_int32(so_value value) { return (int32_t)so_high_word(value) == (int32_t)value >> 31; }
SO_INLINE bool so_is_uint32(so_value value) { return so_high_word(value) == 0; }

#if UINTPTR_MAX > UINT32_MAX
SO_INLINE bool so_is_number(so_value value) { return so_high_word(value) >> 16 != 1; }
#else
SO_INLINE bool so_is_number(so_value value) { return so_high_word(value) != 0x10000; }
#endif

// Macros, so that a constant stays one.
#define so_box(reference) ((so_value)(SO_REF_TAG | (uintptr_t)(reference)))
#define so_boolean(value) ((value) ? SO_TRUE : SO_FALSE)

SO_INLINE so_ref so_unbox(so_value value) { return (so_ref)(uintptr_t)(value & (SO_REF_TAG - 1)); }

SO_INLINE unsigned so_type_of_object(so_ref object) { return ((const so_header *)object)->type; }

SO_INLINE unsigned so_type_of_ref(so_ref reference) {
  return (uintptr_t)reference < SO_NUMBER ? (uintptr_t)reference : so_type_of_object(reference);
}

SO_INLINE bool so_is_true_or_object(so_ref reference) { return (uintptr_t)reference >= (uintptr_t)SO_TRUE; }

SO_INLINE int32_t so_length(so_ref list) {
  int32_t length = ((const so_list *)list)->length;
  // With this, gcc tests both bounds of an index at once.
  if (length < 0) __builtin_unreachable();
  return length;
}

SO_INLINE bool so_is_frozen(so_ref object) { return ((const so_header *)object)->state & SO_FROZEN; }

SO_INLINE unsigned so_identity_of(const so_header *object) { return object->state >> SO_IDENTITY_SHIFT; }

// This sets it back to 0, which stands for the end, so that a coroutine need not say when it ends.
SO_INLINE int32_t so_take_suspension(so_ref closure) {
  so_progress *progress = (so_progress *)((so_header *)closure + 1);
  int32_t suspension = *progress & 3;
  *progress -= suspension;
  return suspension;
}

SO_PURE unsigned so_type_of_value(so_value value);
SO_PURE bool so_is_truthy_ref(so_ref reference);
SO_PURE bool so_is_truthy(so_value value);
SO_PURE bool so_equal_refs(so_ref a, so_ref b);
SO_PURE bool so_equal(so_value a, so_value b);
// 30 bits, equal for any two values that a Map takes as the same key.
int32_t so_hash(so_value value);

// For any value but a string, -0 or an object in the heap. Tables use the low bits, so the high ones are folded in.
SO_INLINE int32_t so_hash_bits(so_value value) {
  uint32_t hash = ((uint32_t)value ^ so_high_word(value)) * 0x9e3779b1;
  return (hash ^ hash >> 15) & 0x3fffffff;
}

// Like memcpy, which in newlib-nano goes byte by byte. The target may overlap the source from below.
void so_copy(void *target, const void *source, size_t bytes);
