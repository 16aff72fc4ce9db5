let clock = Promise.resolve();
for (let tick = 1; tick <= 6; tick++) {
  clock = clock.then(() => console.log("tick", tick));
}
const report = (label, promise) => promise.then(() => console.log(label));
const done = Promise.resolve();
report("same promise", Promise.resolve(done));
report("resolved with a promise", new Promise((resolve) => resolve(done)));
report(
  "handler returns a promise",
  done.then(() => done),
);
report("thenable", Promise.resolve({ then: (resolve) => resolve() }));
report(
  "finally",
  done.finally(() => {}),
);
report("async returns a value", (async () => 1)());
report("async returns a promise", (async () => done)());
report("async returns an awaited promise", (async () => await done)());
report("all", Promise.all([done, 1]));
report("race", Promise.race([done]));
