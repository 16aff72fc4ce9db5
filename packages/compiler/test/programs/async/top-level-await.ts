const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let phase = "start";
const report = () => console.log(phase, typeof hoisted);
queueMicrotask(report);
await null;
phase = "resumed";
setTimeout(report, 1);
await sleep(20);
const readers = [];
for (let i = 0; i < 3; i++) {
  const doubled = await (i * 2);
  readers.push(() => i + doubled);
}
console.log(readers.map((read) => read()));
function hoisted() {}
setTimeout(() => console.log("timers outlive the top level"), 1);
