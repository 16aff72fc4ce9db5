#include <math.h>

#include "twin.h"
typedef struct { double x, y, z, vx, vy, vz, mass; } Body;

static void advance(Body *bodies, int count, double step) {
  for (Body *a = bodies; a < bodies + count; a++) {
    for (Body *b = a + 1; b < bodies + count; b++) {
      double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
      double squared = dx * dx + dy * dy + dz * dz;
      double pull = step / (squared * sqrt(squared));
      a->vx -= dx * b->mass * pull;
      a->vy -= dy * b->mass * pull;
      a->vz -= dz * b->mass * pull;
      b->vx += dx * a->mass * pull;
      b->vy += dy * a->mass * pull;
      b->vz += dz * a->mass * pull;
    }
  }
  for (Body *body = bodies; body < bodies + count; body++) {
    body->x += step * body->vx;
    body->y += step * body->vy;
    body->z += step * body->vz;
  }
}

uint32_t work(void) {
  static Body bodies[] = {
    {0, 0, 0, 0, 0, 0, 39.478},
    {4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377},
    {8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113},
    {12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017},
    {15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002},
  };
  for (int round = 0; round < 100; round++) advance(bodies, 5, 0.01);
  double spread = 0;
  for (Body *b = bodies; b < bodies + 5; b++) spread += b->x * b->x + b->y * b->y + b->z * b->z;
  return spread * 1e6;
}
