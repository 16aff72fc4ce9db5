queueMicrotask(() => console.log("first job"));
queueMicrotask(() => {
  throw new TypeError("from a job");
});
setTimeout(() => console.log("the timer never runs"), 20);
console.log("script end");
