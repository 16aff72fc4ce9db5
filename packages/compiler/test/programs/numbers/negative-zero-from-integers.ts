function show(a, b) {
  console.log(a * b, a / b, a % b, -a, a - a, a + b, 1 / (a * b));
}
show(0, -5);
show(-4, 2);
show(-5, 0);
show(0, 0);
show(-2147483648, -1);
for (let i = -1; i <= 1; i++) {
  const product = i * 0;
  const holder = { product };
  console.log(Object.is(holder.product, -0), [product], `${product}`, product === 0, product + 0);
  console.log(Math.trunc(i / 2), Math.ceil(i / 2), Math.round(i / 2), Math.floor((i * 0) / 2), (i / 2) | 0);
}
console.log(Math.min(0, -0), Math.max(-0, 0), Math.sign(-0), Math.abs(-0), Math.sqrt(-0));
console.log(JSON.stringify(-0), JSON.parse("-0"), Number("-0"), Number.parseInt("-0", 10));
