const log = (label) => () => console.log(label);
Promise.resolve().then(log("a1")).then(log("a2")).then(log("a3"));
queueMicrotask(() => {
  console.log("m1");
  queueMicrotask(log("m2"));
});
const shared = new Promise((resolve) => {
  console.log("executor");
  resolve();
  console.log("after resolve");
});
shared.then(log("b1")).then(log("b3"));
shared.then(log("b2"));
Promise.reject(1).then(log("skipped")).catch(log("c2"));
setTimeout(log("timer"), 0);
console.log("script end");
