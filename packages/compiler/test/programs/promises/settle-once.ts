const show = (label, promise) =>
  promise.then(
    (value) => console.log(label, "value", value),
    (reason) => console.log(label, "reason", reason?.name ?? reason),
  );
show(
  "first wins",
  new Promise((resolve, reject) => {
    resolve(1);
    resolve(2);
    reject(3);
    throw 4;
  }),
);
show(
  "executor throws",
  new Promise(() => {
    throw "thrown";
  }),
);
show(
  "locked in",
  new Promise((resolve, reject) => {
    resolve(Promise.reject("inner"));
    reject("outer");
  }),
);
show(
  "passes through",
  Promise.resolve(5)
    .then(null)
    .then(7)
    .catch(() => 0),
);
const cyclic = Promise.resolve().then(() => cyclic);
show("cycle", cyclic);
new Promise(() => {}).then(() => console.log("a pending promise keeps nothing alive"));
