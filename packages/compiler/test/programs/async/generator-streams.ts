async function* chunks() {
  try {
    for (let i = 1; i <= 4; i++) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      yield "x".repeat(i);
    }
  } finally {
    await null;
    console.log("source closed");
  }
}
async function* lengths(source) {
  for await (const chunk of source) yield Promise.resolve(chunk.length);
}
for await (const length of lengths(chunks())) console.log(length);
for await (const length of lengths(chunks())) {
  if (length === 2) break;
}
console.log("after break");
