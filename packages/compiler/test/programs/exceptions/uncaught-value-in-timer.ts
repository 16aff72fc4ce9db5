let ticks = 0;
setInterval(() => {
  ticks++;
  console.log("tick", ticks);
  try {
    if (ticks === 2) throw { code: 42 };
  } finally {
    console.log("cleanup", ticks);
  }
}, 5);
setTimeout(() => {
  console.log("not reached");
}, 60_000);
console.log("started");
