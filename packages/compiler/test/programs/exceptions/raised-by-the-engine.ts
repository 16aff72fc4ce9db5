const values = { nothing: null, number: 5, object: {} };
const faults = [
  () => values.nothing.field,
  () => values.missing[0],
  () => (values.nothing.field = 1),
  () => (values.number.field = 1),
  () => values.number(),
  () => values.object.method(),
  () => new values.number(),
  () => [...values.object],
  () => new Uint8Array(-1),
  () => JSON.parse("{"),
  () => values.number.field,
];
for (const fault of faults) {
  try {
    console.log(fault());
  } catch (error) {
    console.log(error.name, error instanceof TypeError, typeof error.message);
  }
}
