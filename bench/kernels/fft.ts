// A radix-2 FFT of 128 points in single precision, as a vibration sensor would run it.
const N = 128;
const { fround } = Math;
const cosines = new Float32Array(N / 2);
const sines = new Float32Array(N / 2);
const re = new Float32Array(N);
const im = new Float32Array(N);

function makeTwiddles(): void {
  const stepCos = fround(0.99879545);
  const stepSin = fround(-0.04906767);
  cosines[0] = 1;
  for (let k = 1; k < N / 2; k++) {
    cosines[k] = fround(cosines[k - 1] * stepCos) - fround(sines[k - 1] * stepSin);
    sines[k] = fround(cosines[k - 1] * stepSin) + fround(sines[k - 1] * stepCos);
  }
}

function fft(re: Float32Array, im: Float32Array): void {
  const n = re.length;
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const r = re[i];
      const m = im[i];
      re[i] = re[j];
      im[i] = im[j];
      re[j] = r;
      im[j] = m;
    }
  }
  for (let half = 1, stride = n >> 1; half < n; half <<= 1, stride >>= 1) {
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0; k < half; k++) {
        const a = start + k;
        const b = a + half;
        const c = cosines[k * stride];
        const s = sines[k * stride];
        const tr = fround(fround(re[b] * c) - fround(im[b] * s));
        const ti = fround(fround(re[b] * s) + fround(im[b] * c));
        re[b] = re[a] - tr;
        im[b] = im[a] - ti;
        re[a] += tr;
        im[a] += ti;
      }
    }
  }
}

makeTwiddles();
let total = 0;
for (let frame = 0; frame < 10; frame++) {
  for (let i = 0; i < N; i++) {
    re[i] = (((i * (frame + 3) * 37 + i * i) & 255) - 128) * 0.125;
    im[i] = 0;
  }
  fft(re, im);
  for (let i = 0; i < N / 2; i++) {
    const power = fround(fround(re[i] * re[i]) + fround(im[i] * im[i]));
    total = (total + (power | 0)) >>> 0;
  }
}
console.log(total);
console.log("done");
setTimeout(() => {}, 3_600_000);
