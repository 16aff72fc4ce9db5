// This stays outside the bundle, in which these names mean those of `globals`.

export const real = {
  now: () => performance.now(),
  setTimeout: (callback, delay) => setTimeout(callback, delay),
  setInterval: (callback, period) => setInterval(callback, period),
  clear: (timer) => clearTimeout(timer),
};
