// An attitude filter after Mahony: a gyroscope turns a quaternion, and an accelerometer corrects its drift.
"use float32";

const PROPORTIONAL_GAIN = 1.2;
const INTEGRAL_GAIN = 0.05;
const RADIANS_PER_COUNT = 0.00106;

class Attitude {
  w = 1;
  x = 0;
  y = 0;
  z = 0;
  biasX = 0;
  biasY = 0;
  biasZ = 0;

  update(gx: number, gy: number, gz: number, ax: number, ay: number, az: number, dt: number): void {
    const { w, x, y, z } = this;
    const gravity = Math.sqrt(ax * ax + ay * ay + az * az);
    if (gravity > 0) {
      // The cross product of the measured "up" and the estimated one.
      const upX = 2 * (x * z - w * y);
      const upY = 2 * (w * x + y * z);
      const upZ = w * w - x * x - y * y + z * z;
      const errorX = (ay * upZ - az * upY) / gravity;
      const errorY = (az * upX - ax * upZ) / gravity;
      const errorZ = (ax * upY - ay * upX) / gravity;
      this.biasX += INTEGRAL_GAIN * errorX * dt;
      this.biasY += INTEGRAL_GAIN * errorY * dt;
      this.biasZ += INTEGRAL_GAIN * errorZ * dt;
      gx += PROPORTIONAL_GAIN * errorX + this.biasX;
      gy += PROPORTIONAL_GAIN * errorY + this.biasY;
      gz += PROPORTIONAL_GAIN * errorZ + this.biasZ;
    }
    const half = dt / 2;
    this.w -= (x * gx + y * gy + z * gz) * half;
    this.x += (w * gx + y * gz - z * gy) * half;
    this.y += (w * gy - x * gz + z * gx) * half;
    this.z += (w * gz + x * gy - y * gx) * half;
    const scale = 1 / Math.sqrt(this.w * this.w + this.x * this.x + this.y * this.y + this.z * this.z);
    this.w *= scale;
    this.x *= scale;
    this.y *= scale;
    this.z *= scale;
  }
}

const attitude = new Attitude();
const raw = new Int16Array(6);
let noise = 1;
let total = 0;
for (let step = 0; step < 2000; step++) {
  for (let axis = 0; axis < raw.length; axis++) {
    noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
    raw[axis] = (noise >> 22) + (axis === 5 ? 16384 : 300);
  }
  attitude.update(
    raw[0] * RADIANS_PER_COUNT,
    raw[1] * RADIANS_PER_COUNT,
    raw[2] * RADIANS_PER_COUNT,
    raw[3] / 16384,
    raw[4] / 16384,
    raw[5] / 16384,
    0.005,
  );
  total = (Math.imul(total, 31) + ((attitude.x * 1e6) | 0)) >>> 0;
}
console.log(total);
console.log("done");
setTimeout(() => {}, 3_600_000);
