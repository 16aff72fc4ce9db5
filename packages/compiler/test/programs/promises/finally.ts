async function show(promise) {
  try {
    console.log("value", await promise);
  } catch (reason) {
    console.log("reason", reason);
  }
}
await show(
  Promise.resolve(1).finally((...given) => {
    console.log(given.length);
    return 2;
  }),
);
await show(Promise.reject("kept").finally(() => "ignored"));
await show(
  Promise.resolve(1).finally(() => {
    throw "replaced";
  }),
);
await show(Promise.reject("lost").finally(() => Promise.reject("newer")));
await show(Promise.resolve(3).finally());
await show(
  Promise.resolve(4).finally(async () => {
    await new Promise((resolve) => setTimeout(resolve, 1));
    console.log("waited");
  }),
);
