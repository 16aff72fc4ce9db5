async function task(name, steps) {
  console.log(name, "starts at once");
  for (let step = 0; step < steps; step++) {
    await (step % 2 ? Promise.resolve() : step);
    console.log(name, step);
  }
  return name;
}
async function parent() {
  console.log("joined", await task("child", 2));
}
task("a", 4).then(console.log);
parent();
task("b", 0).then(console.log);
console.log("script end");
