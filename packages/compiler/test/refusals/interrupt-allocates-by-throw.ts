__native.setInterruptHandler(0, () => {
  if (__native.read32(0x40000000) !== 0) throw new Error("overrun"); // refused: interrupt
});
