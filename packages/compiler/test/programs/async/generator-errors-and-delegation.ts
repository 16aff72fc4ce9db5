async function* inner() {
  try {
    yield Promise.reject("rejected yield");
  } catch (reason) {
    yield `caught ${reason}`;
  }
  try {
    yield "waiting";
  } catch (reason) {
    return `ended by ${reason}`;
  }
}
async function* outer() {
  yield yield* inner();
  yield* [Promise.resolve("from array")];
  throw "outer failed";
}
const stream = outer();
console.log(await stream.next(), await stream.next());
console.log(await stream.throw("caller"), await stream.next());
console.log(await stream.next().catch((reason) => reason), await stream.next());
console.log(await outer().return("unstarted"));
