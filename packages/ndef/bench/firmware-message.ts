/** Filled from the clock, so that the compiler can assume nothing of it. It is built, not run. */
export const message = new Uint8Array(Math.floor(performance.now()) & 0xff).fill(
  Math.floor(performance.now()),
);
