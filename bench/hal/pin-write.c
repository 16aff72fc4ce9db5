/* The bare register, with the pin known when it is compiled. */
#include "twin.h"
#define GPIOA_BSRR (*(volatile uint32_t *)0x40020018)

uint32_t work(void) {
  for (int count = 0; count < 1000; count++) GPIOA_BSRR = (count & 1) == 0 ? 1u << 5 : 1u << 21;
  return 0;
}
