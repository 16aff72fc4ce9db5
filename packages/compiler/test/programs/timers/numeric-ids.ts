const cancelled = setTimeout(() => console.log("never"), 1);
const kept = setTimeout(() => console.log("kept"), 1);
const id = Number(cancelled);
console.log(id > 0, id === Number(cancelled), id === Number(kept));
clearTimeout(id);
clearTimeout(0);

let ticks = 0;
const intervalId = Number(
  setInterval(() => {
    console.log("tick", ++ticks);
    if (ticks === 2) clearInterval(intervalId);
  }, 5),
);
