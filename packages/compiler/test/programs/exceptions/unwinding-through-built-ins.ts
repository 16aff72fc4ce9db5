function fail(where) {
  throw new Error(where);
}
const actions = [
  () => [1, 2].map(() => fail("map")),
  () =>
    new Map([[1, 2]]).forEach(() => {
      fail("forEach");
    }),
  () => Array.from([1], () => fail("from")),
  () => JSON.stringify({ toJSON: () => fail("toJSON") }),
  () => `${{ toString: () => fail("toString") }}`,
  () => 1 < { valueOf: () => fail("valueOf") },
  () => ({
    ...{
      get field() {
        return fail("getter");
      },
    },
  }),
  () =>
    new (class {
      field = fail("field");
    })(),
  (value = fail("default")) => value,
];
for (const action of actions) {
  try {
    action();
    console.log("not reached");
  } catch (error) {
    console.log(error.message);
  }
}
