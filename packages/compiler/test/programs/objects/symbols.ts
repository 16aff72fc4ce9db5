const first = Symbol("tag");
const second = Symbol("tag");
const holder = { [first]: 1, plain: 2 };
holder[second] = "other";
console.log(first === second, holder[first], holder[second], first in holder);
console.log(first, first.toString(), String(first), first.description, Symbol().description);
console.log(Object.keys(holder), JSON.stringify(holder), { ...holder }[second]);
console.log(Symbol.for("app") === Symbol.for("app"), Symbol.for("tag") === first);
console.log(new Map([[first, 1]]).get(first), typeof Symbol.iterator);
for (const convert of [() => `${first}`, () => first + 1, () => +first]) {
  try {
    convert();
  } catch (error) {
    console.log(error.name);
  }
}
