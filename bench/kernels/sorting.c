#include "twin.h"
typedef struct { int sensor, value; } Reading;

static int next_random(void) {
  static uint32_t seed = 1;
  seed = seed * 1103515245 + 12345;
  return seed >> 16 & 0x7fff;
}

static int by_value(const void *left, const void *right) {
  const Reading *a = *(Reading *const *)left, *b = *(Reading *const *)right;
  return a->value != b->value ? a->value - b->value : a->sensor - b->sensor;
}

static int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

uint32_t work(void) {
  enum { COUNT = 300 };
  static Reading storage[COUNT], *readings[COUNT];
  static int values[COUNT];
  for (int sensor = 0; sensor < COUNT; sensor++) {
    storage[sensor].sensor = sensor;
    readings[sensor] = &storage[sensor];
  }
  uint32_t digest = 0;
  for (int round = 0; round < 8; round++) {
    for (int i = 0; i < COUNT; i++) {
      readings[i]->value = next_random() % 1000;
      values[i] = next_random();
    }
    qsort(readings, COUNT, sizeof *readings, by_value);
    qsort(values, COUNT, sizeof *values, descending);
    for (int i = 0; i < COUNT; i++) digest = (digest * 31 + readings[i]->sensor + values[i]) & 0xffffff;
  }
  return digest;
}
