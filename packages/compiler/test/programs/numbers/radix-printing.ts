for (const value of [0, 255, -255, 0x7fffffff, -0x80000000, 0xffffffff, 2 ** 48 + 5, 2 ** 53 - 1]) {
  console.log(value.toString(2), value.toString(8), value.toString(16), value.toString(36));
}
for (const value of [0.5, -10.625, 0 / 0, 1 / 0]) {
  console.log(value.toString(2), value.toString(16));
}
for (const radix of [1, 10, 37]) {
  try {
    console.log((42).toString(radix));
  } catch (error) {
    console.log(error.name);
  }
}
