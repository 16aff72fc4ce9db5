const data = { id: 1, tags: ["a", []], empty: {}, inner: { id: 2, secret: "s" } };
console.log(JSON.stringify(data, null, 2));
console.log(JSON.stringify([1, { a: undefined }], null, "\t"), JSON.stringify([1], null, 20));
console.log(JSON.stringify(data, ["inner", "id"]));
console.log(
  JSON.stringify(data, (key, value) => {
    if (key === "secret") return undefined;
    return typeof value === "number" ? value * 10 : value;
  }),
);
class Stamp {
  toJSON(key) {
    return `stamp at ${key}`;
  }
}
console.log(JSON.stringify({ field: new Stamp(), list: [new Stamp()] }));
