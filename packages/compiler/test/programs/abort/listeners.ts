const controller = new AbortController();
const { signal } = controller;
const removed = () => console.log("removed");
const twice = () => console.log("added twice, runs once");
signal.addEventListener("abort", (event) => console.log(event.type, signal.aborted, signal.reason), {
  once: true,
});
signal.addEventListener("abort", removed);
signal.addEventListener("abort", twice);
signal.addEventListener("abort", twice);
signal.removeEventListener("abort", removed);
signal.onabort = () => console.log("onabort");
console.log(signal.aborted, signal.reason, signal.throwIfAborted());
controller.abort("first");
controller.abort("second");
signal.addEventListener("abort", () => console.log("too late"));
try {
  signal.throwIfAborted();
} catch (reason) {
  console.log(reason);
}
