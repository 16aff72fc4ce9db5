import type { CortexMTarget } from "../targets/target.js";

const CORES_WITHOUT_DIVISION = /^cortex-m[01]/;

const SOURCE = `
#include <stddef.h>
#include <stdint.h>

__attribute__((weak)) void *memcpy(void *target, const void *source, size_t count) {
  while (count-- > 0) ((char *)target)[count] = ((const char *)source)[count];
  return target;
}

__attribute__((weak)) void *memset(void *target, int byte, size_t count) {
  while (count-- > 0) ((char *)target)[count] = byte;
  return target;
}

// The quotient is the low word, and the remainder the high one.
__attribute__((weak)) uint64_t __aeabi_uidivmod(uint32_t dividend, uint32_t divisor) {
  uint32_t quotient = 0;
  for (int bit = 31; bit >= 0; bit--) {
    if (dividend >> bit < divisor) continue;
    dividend -= divisor << bit;
    quotient |= 1u << bit;
  }
  return (uint64_t)dividend << 32 | quotient;
}

__attribute__((weak)) uint32_t __aeabi_uidiv(uint32_t dividend, uint32_t divisor) {
  return __aeabi_uidivmod(dividend, divisor);
}
`;

/** C for a bootloader, in place of the libraries' functions that are unrolled on the smallest cores. */
export function smallLibraryFor({ core }: CortexMTarget): string {
  return CORES_WITHOUT_DIVISION.test(core) ? SOURCE : "";
}
