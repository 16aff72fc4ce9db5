const slots = new Array(6).fill(null);
let seed = 1;
let checksum = 0;
for (let round = 0; round < 1500; round++) {
  seed = (seed * 75 + 74) % 65537;
  const slot = seed % slots.length;
  const old = slots[slot];
  if (old) checksum = (checksum + old.length + Number(old[old.length - 1])) % 1000003;
  const size = 1 + (seed % 97);
  if (round % 3 === 0) slots[slot] = new Uint8Array(size * 2).fill(round);
  else if (round % 3 === 1) slots[slot] = String(round % 10).repeat(size);
  else slots[slot] = new Array(1 + (size >> 2)).fill(round + 0.5);
}
console.log(checksum);
console.log(slots.map((item) => item.length));
