#include "twin.h"

static int flips_of(const int *order, int *scratch, int size) {
  for (int i = 0; i < size; i++) scratch[i] = order[i];
  int flips = 0;
  for (int top = scratch[0]; top != 0; top = scratch[0]) {
    for (int low = 0, high = top; low < high; low++, high--) {
      int held = scratch[low];
      scratch[low] = scratch[high];
      scratch[high] = held;
    }
    flips++;
  }
  return flips;
}

static int advance(int *order, int *turns, int size) {
  for (int last = 1; last < size; last++) {
    int first = order[0];
    for (int i = 0; i < last; i++) order[i] = order[i + 1];
    order[last] = first;
    if (++turns[last] <= last) return 1;
    turns[last] = 0;
  }
  return 0;
}

uint32_t work(void) {
  enum { SIZE = 7 };
  int order[SIZE], scratch[SIZE], turns[SIZE] = {0};
  for (int i = 0; i < SIZE; i++) order[i] = i;
  int most = 0, total = 0;
  do {
    int flips = flips_of(order, scratch, SIZE);
    if (flips > most) most = flips;
    total += flips;
  } while (advance(order, turns, SIZE));
  return total * 100 + most;
}
