const readers = [];
for (let i = 0; i < 3; i++) readers.push(() => i);
for (var j = 0; j < 3; j++) readers.push(() => j);
for (const k of [7, 8]) readers.push(() => k);
for (const key in { a: 1, b: 2 }) readers.push(() => key);
for (let i = 0; i < 6; i++) {
  const skip = () => i++;
  readers.push(() => i);
  skip();
}
for (let i = 0, first = () => i; i < 2; i++) readers.push(first);
for (let i = 0; i < 2; readers.push(() => i), i++) {
  if (i === 0) continue;
}
console.log(readers.map((read) => read()).join());
