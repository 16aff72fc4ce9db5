class Empty {}
const values = [
  0,
  -0,
  0 / 0,
  0.5,
  2 ** 32,
  "",
  "0",
  false,
  null,
  undefined,
  [],
  {},
  () => 0,
  Empty,
  Symbol("s"),
  new Uint8Array(0),
];
for (const value of values) {
  console.log(typeof value, !value, Boolean(value), value ? 1 : 0, (value ?? "nullish") === "nullish");
}
