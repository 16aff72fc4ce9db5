let latest = { count: 0 };
__native.setInterruptHandler(0, () => {
  latest = { count: latest.count + 1 }; // refused: interrupt
});
setTimeout(() => console.log(latest), 1);
