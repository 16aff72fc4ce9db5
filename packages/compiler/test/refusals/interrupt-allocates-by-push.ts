const samples: number[] = [];
__native.setInterruptHandler(0, () => {
  samples.push(__native.read32(0x40000000)); // refused: interrupt
});
setTimeout(() => console.log(samples), 1);
