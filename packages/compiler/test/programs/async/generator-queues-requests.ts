async function* source() {
  console.log("got", yield 1);
  try {
    yield 2;
  } finally {
    yield "cleanup";
  }
}
const show = (label, promise) =>
  promise.then(
    (result) => console.log(label, result),
    (reason) => console.log(label, "rejected", reason),
  );
const stream = source();
show("a", stream.next());
show("b", stream.next("sent"));
show("c", stream.return(Promise.resolve("early")));
show("d", stream.next());
show("e", stream.throw("late"));
show("f", stream.next());
let clock = Promise.resolve();
for (let tick = 1; tick <= 9; tick++) clock = clock.then(() => console.log("tick", tick));
