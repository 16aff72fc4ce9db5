const ages = new Map([["ada", 36]]);
const names = new Map([[36, "ada"]]);
const handlers = new Map([["double", (n) => n * 2]]);
const nested = new Map([["inner", new Set([0.5])]]);
console.log(ages.get("ada") + 1, names.get(36) + 1, ages.get("bob") + 1);
console.log(handlers.get("double")(4), handlers.get("none")?.(4));
const copy = new Map(nested);
copy.get("inner").add("text");
copy.set("other", 1);
console.log(nested, copy.size);
function poison(map) {
  map.set("ada", [1, 2]);
}
poison(ages);
poison(names);
console.log(ages.get("ada") + 1, names);
