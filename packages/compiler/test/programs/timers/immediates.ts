setTimeout(() => {
  setTimeout(() => console.log("timer"), 0);
  setImmediate((label) => {
    console.log(label);
    queueMicrotask(() => console.log("job between immediates"));
    clearImmediate(cancelled);
  }, "first");
  const cancelled = setImmediate(() => console.log("not reached"));
  setImmediate(() => console.log("second"));
  Promise.resolve().then(() => console.log("job"));
}, 1);
