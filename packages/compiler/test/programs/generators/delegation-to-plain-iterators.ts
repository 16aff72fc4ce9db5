function* delegate(methods) {
  const iterator = { next: (sent) => ({ value: sent, done: false }), ...methods };
  return yield* { [Symbol.iterator]: () => iterator };
}
function started(methods) {
  const generator = delegate(methods);
  generator.next("dropped");
  return generator;
}
console.log(started({}).next("echo"));
console.log(started({}).return(1));
console.log(started({ return: () => ({ value: "refused", done: false }) }).return(2));
console.log(started({ throw: (error) => ({ value: `ended by ${error}`, done: true }) }).throw(3));
try {
  started({
    return() {
      console.log("closed");
      return {};
    },
  }).throw(4);
} catch (error) {
  console.log(error.name);
}
