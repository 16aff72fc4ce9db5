#include <math.h>

#include "twin.h"
#define PROPORTIONAL_GAIN 1.2f
#define INTEGRAL_GAIN 0.05f
#define RADIANS_PER_COUNT 0.00106f
typedef struct { float w, x, y, z, bias_x, bias_y, bias_z; } Attitude;

static void update(Attitude *q, float gx, float gy, float gz, float ax, float ay, float az, float dt) {
  float w = q->w, x = q->x, y = q->y, z = q->z;
  float gravity = sqrtf(ax * ax + ay * ay + az * az);
  if (gravity > 0) {
    float up_x = 2 * (x * z - w * y), up_y = 2 * (w * x + y * z), up_z = w * w - x * x - y * y + z * z;
    float error_x = (ay * up_z - az * up_y) / gravity;
    float error_y = (az * up_x - ax * up_z) / gravity;
    float error_z = (ax * up_y - ay * up_x) / gravity;
    q->bias_x += INTEGRAL_GAIN * error_x * dt;
    q->bias_y += INTEGRAL_GAIN * error_y * dt;
    q->bias_z += INTEGRAL_GAIN * error_z * dt;
    gx += PROPORTIONAL_GAIN * error_x + q->bias_x;
    gy += PROPORTIONAL_GAIN * error_y + q->bias_y;
    gz += PROPORTIONAL_GAIN * error_z + q->bias_z;
  }
  float half = dt / 2;
  q->w -= (x * gx + y * gy + z * gz) * half;
  q->x += (w * gx + y * gz - z * gy) * half;
  q->y += (w * gy - x * gz + z * gx) * half;
  q->z += (w * gz + x * gy - y * gx) * half;
  float scale = 1 / sqrtf(q->w * q->w + q->x * q->x + q->y * q->y + q->z * q->z);
  q->w *= scale, q->x *= scale, q->y *= scale, q->z *= scale;
}

uint32_t work(void) {
  Attitude attitude = {.w = 1};
  int16_t raw[6];
  uint32_t noise = 1, total = 0;
  for (int step = 0; step < 2000; step++) {
    for (int axis = 0; axis < 6; axis++) {
      noise = noise * 1664525 + 1013904223;
      raw[axis] = ((int32_t)noise >> 22) + (axis == 5 ? 16384 : 300);
    }
    update(&attitude, raw[0] * RADIANS_PER_COUNT, raw[1] * RADIANS_PER_COUNT, raw[2] * RADIANS_PER_COUNT,
           raw[3] / 16384.f, raw[4] / 16384.f, raw[5] / 16384.f, 0.005f);
    total = total * 31 + (int32_t)(attitude.x * 1e6f);
  }
  return total;
}
