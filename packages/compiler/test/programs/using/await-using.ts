class Connection {
  constructor(name) {
    this.name = name;
  }
  async [Symbol.asyncDispose]() {
    console.log("closing", this.name);
    await new Promise((resolve) => setTimeout(resolve, 1));
    console.log("closed", this.name);
  }
}
async function session(fails) {
  await using first = new Connection("first");
  await using _plain = { [Symbol.dispose]: () => console.log("plain") };
  await using _absent = undefined;
  await using _second = new Connection("second");
  if (fails) throw new Error("session failed");
  return first.name;
}
console.log(await session(false));
console.log(await session(true).catch((error) => error.message));
