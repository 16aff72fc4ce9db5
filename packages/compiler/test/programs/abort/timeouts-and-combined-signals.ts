const user = new AbortController();
const shutdown = new AbortController();
const either = AbortSignal.any([user.signal, shutdown.signal]);
either.addEventListener("abort", () => console.log("either", either.reason));
shutdown.abort("shutdown");
user.abort("user");
console.log(either.aborted, either.reason, AbortSignal.any([user.signal]).reason);

// A signal's own timer does not keep the program running.
const keepAlive = setTimeout(() => console.log("not reached"), 60_000);
const limit = AbortSignal.timeout(5);
limit.addEventListener("abort", () => {
  console.log(limit.reason.name);
  clearTimeout(keepAlive);
});
AbortSignal.timeout(3_600_000).addEventListener("abort", () => console.log("not reached"));
console.log(limit.aborted);
