let latest = { value: 0 };
function wrap(value: number) {
  return { value }; // refused: interrupt
}
function record() {
  latest = wrap(__native.read32(0x40000000));
}
__native.setInterruptHandler(0, () => record());
setTimeout(() => console.log(latest), 1);
