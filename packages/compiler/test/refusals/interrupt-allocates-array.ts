let latest = [0];
__native.setInterruptHandler(0, () => {
  latest = [__native.read32(0x40000000)]; // refused: interrupt
});
setTimeout(() => console.log(latest), 1);
