let trace = "";
__native.setInterruptHandler(0, () => {
  trace += "."; // refused: interrupt
});
setTimeout(() => console.log(trace), 1);
