setTimeout(() => console.log("60"), 60);
setTimeout((a, b) => console.log("30", a, b), 30, "first", [2]);
setTimeout(() => {
  console.log("0");
  Promise.resolve().then(() => console.log("job between timers"));
}, 0);
setTimeout(() => console.log("0 again"), 0);
setTimeout(() => console.log("no delay given"));
setTimeout(() => {
  console.log("90");
  setTimeout(() => console.log("nested"), 0);
  queueMicrotask(() => console.log("job before nested"));
}, 90);
console.log("script end");
