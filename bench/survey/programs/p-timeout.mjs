import pTimeout from "p-timeout";

console.log(await pTimeout(Promise.resolve("in time"), { milliseconds: 50 }));
await pTimeout(new Promise(() => {}), { milliseconds: 5 }).catch((error) =>
  console.log(error.name, error.message),
);
