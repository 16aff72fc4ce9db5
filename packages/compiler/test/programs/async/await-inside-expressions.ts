let total = 1;
const later = async (value) => {
  total += 100;
  return value;
};
async function main() {
  total += await later(5);
  console.log(total);
  console.log([total, await later("x"), total], { a: await 1, [await "b"]: await 2.5 });
  console.log(`${await later(1)}-${total}`, (await 0) || (await "right"), (await null)?.[await later(0)]);
  const { missing = await later("default") } = {};
  console.log(missing, Math.max(...(await [1, 5]), await 3), total);
  for (let i = await 0; i < (await 2); i += await 1) console.log(i);
  const counter = {
    count: 1,
    add(amount) {
      return this.count + amount;
    },
  };
  console.log(counter.add(await later(2)));
}
main();
