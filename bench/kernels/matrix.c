#include "twin.h"
enum { SIZE = 24 };
typedef int Matrix[SIZE][SIZE];

static void fill(Matrix rows, int start) {
  for (int i = 0; i < SIZE; i++)
    for (int j = 0; j < SIZE; j++) rows[i][j] = (start + i * 7 + j * 13) % 19 - 9;
}

static void multiply(Matrix a, Matrix b, Matrix product) {
  for (int i = 0; i < SIZE; i++) {
    for (int j = 0; j < SIZE; j++) {
      int sum = 0;
      for (int k = 0; k < SIZE; k++) sum += a[i][k] * b[k][j];
      product[i][j] = sum;
    }
  }
}

uint32_t work(void) {
  static Matrix a, b, product;
  uint32_t digest = 0;
  for (int round = 0; round < 6; round++) {
    fill(a, round);
    fill(b, round + 5);
    multiply(a, b, product);
    for (int i = 0; i < SIZE; i++)
      for (int j = 0; j < SIZE; j++) digest = (digest * 31 + product[i][j]) & 0xffffff;
  }
  return digest;
}
