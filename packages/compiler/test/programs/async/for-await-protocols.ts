for await (const value of [Promise.resolve(1), 2, { then: (resolve) => resolve(3) }]) console.log(value);
const endless = {
  [Symbol.asyncIterator]() {
    let count = 0;
    return {
      next: () => (count++ % 2 ? { value: count } : Promise.resolve({ value: count })),
      async return() {
        await null;
        console.log("closed at", count);
        return {};
      },
    };
  },
};
try {
  for await (const value of endless) {
    if (value === 3) throw "from body";
  }
} catch (reason) {
  console.log(reason);
}
function* plain() {
  try {
    yield 1;
  } finally {
    console.log("plain closed");
  }
}
for await (const _ of plain()) break;
try {
  for await (const _ of 5) break;
} catch (error) {
  console.log(error.name);
}
