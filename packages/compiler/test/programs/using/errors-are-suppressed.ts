const failing = (name) => ({
  [Symbol.dispose]() {
    throw new Error(`closing ${name}`);
  },
});
function describe(error) {
  if (error.name !== "SuppressedError") return error.message;
  return `(${describe(error.error)} over ${describe(error.suppressed)})`;
}
function run(bodyFails) {
  using _first = failing("first");
  using _second = failing("second");
  if (bodyFails) throw new Error("body");
}
for (const bodyFails of [false, true]) {
  try {
    run(bodyFails);
  } catch (error) {
    console.log(describe(error));
  }
}
try {
  using _good = { [Symbol.dispose]: () => console.log("still closed") };
  using _bad = {};
} catch (error) {
  console.log(error.name);
}
