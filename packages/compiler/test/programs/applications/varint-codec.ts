function encode(value) {
  const bytes = [];
  let rest = value < 0 ? -2 * value - 1 : 2 * value;
  while (rest >= 128) {
    bytes.push((rest % 128) | 128);
    rest = Math.floor(rest / 128);
  }
  return Uint8Array.of(...bytes, rest);
}
function decode(bytes) {
  let value = 0;
  let weight = 1;
  for (const byte of bytes) {
    value += (byte & 127) * weight;
    weight *= 128;
  }
  return value % 2 ? -(value + 1) / 2 : value / 2;
}
for (const value of [0, -1, 64, 2 ** 30, -(2 ** 31), 2 ** 32 + 1, 2 ** 48 - 1, -(2 ** 51)]) {
  console.log(encode(value).join(), decode(encode(value)));
}
