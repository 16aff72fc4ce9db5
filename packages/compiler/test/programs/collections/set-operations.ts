const primes = new Set([2, 3, 5, 7, 2]);
const odd = new Set([1, 3, 5, 7, 9]);
console.log(
  new Set([...primes, ...odd]),
  [...primes].filter((n) => odd.has(n)),
);
console.log(primes.add(3).add(11).size, primes.delete(2), primes.delete(2), primes.add(2));
console.log([...primes.entries()][0], [...primes.keys()], new Set("hello"), new Set(null).size);
console.log(new Set([0, -0, 0 / 0, 0 / 0, "0"]));
const reached = new Set([6]);
for (const n of reached) {
  reached.add(n % 2 ? 3 * n + 1 : n / 2);
}
reached.forEach((value, again) => {
  if (value > 8) console.log(value, again);
});
odd.clear();
console.log(odd);
