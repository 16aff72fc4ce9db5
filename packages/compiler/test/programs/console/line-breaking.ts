for (const width of [50, 54, 55, 56, 57, 70]) {
  console.log({ id: 1, text: "x".repeat(width) });
}
console.log({
  name: "environment sensor",
  address: 118,
  limits: { low: -40, high: 85 },
  channels: [
    { kind: "temperature", unit: "celsius" },
    { kind: "pressure", unit: "hectopascal" },
  ],
});
console.log([{ id: 1 }, { id: 2 }, { id: 3 }]);
console.log(["a".repeat(40), "b".repeat(40)]);
