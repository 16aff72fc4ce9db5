let read = () => 0;
let count = 0;
__native.setInterruptHandler(0, () => {
  read = () => count++; // refused: interrupt
});
setTimeout(() => console.log(read()), 1);
