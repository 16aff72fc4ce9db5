const primes = [2, 3, 5, 7, 11];
const names = ["zero", "one", "two", undefined, true];
const mixed = [0.5, -0, null, 2 ** 40, Number.NaN];
const withText = [1, "two", 3];
function fresh() {
  return [1, 2, 3, 4];
}
const changed = fresh();
changed[0] = 9;
changed.push(5);
console.log(primes, names, mixed, withText, changed, fresh(), fresh() === fresh());

const labelled = [1, 2, 3];
labelled[Symbol.toStringTag] = "Labelled";
labelled.unit = "mV";
console.log(labelled.length, labelled[Symbol.toStringTag], Object.keys(labelled));
