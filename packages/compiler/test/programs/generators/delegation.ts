function* inner() {
  try {
    console.log("received", yield "a");
    yield "b";
  } catch (error) {
    yield `inner caught ${error}`;
  } finally {
    console.log("inner done");
  }
  return "result";
}
function* outer() {
  try {
    console.log(yield* inner());
    yield* [1, 2];
    yield* "x";
  } finally {
    console.log("outer done");
  }
}
console.log([...outer()]);
const thrown = outer();
console.log(thrown.next(), thrown.next("sent"), thrown.throw("fault"), thrown.next());
const returned = outer();
console.log(returned.next(), returned.return("stop"));
