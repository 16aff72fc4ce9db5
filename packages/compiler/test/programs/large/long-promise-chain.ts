let chain = Promise.resolve(0);
for (let i = 1; i <= 300; i++) {
  chain = chain.then((sum) => sum + i);
}
console.log(await chain);
async function descend(depth) {
  await null;
  return depth === 0 ? 0 : 1 + (await descend(depth - 1));
}
console.log(await descend(100));
const results = await Promise.all(Array.from({ length: 100 }, async (_, index) => index * (await 2)));
console.log(results.length, results[99]);
function depthOf(n) {
  return n === 0 ? 0 : 1 + depthOf(n - 1);
}
console.log(depthOf(100));
