function sleep(ms, signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const timer = setTimeout(resolve, ms, "slept");
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}
const outcome = (promise) => promise.catch((reason) => [reason.name ?? reason, reason instanceof Error]);
const controller = new AbortController();
console.log(await outcome(sleep(1, controller.signal)));
setTimeout(() => controller.abort(), 5);
console.log(await outcome(sleep(60_000, controller.signal)));
console.log(await outcome(sleep(1, AbortSignal.abort("already"))));
console.log(await outcome(sleep(60_000, AbortSignal.timeout(5))));
