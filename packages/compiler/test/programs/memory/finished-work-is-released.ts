function* endless(payload) {
  for (;;) yield payload.length;
}
async function job(id) {
  const scratch = new Uint8Array(100);
  await null;
  return scratch.length + id;
}
let total = 0;
for (let i = 0; i < 400; i++) {
  total += endless(new Uint8Array(100)).next().value;
  total += await job(i);
  const held = new Uint8Array(100);
  clearTimeout(setTimeout(() => console.log(held), 60_000));
  try {
    throw new Error(`failure ${i}`);
  } catch (error) {
    total += error.message.length;
  }
}
console.log(total);
