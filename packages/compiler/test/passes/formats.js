// The template becomes one call, which also writes the number.
function subject(name, count) {
  return `${name} has ${count} parts`;
}
console.log(subject(String(__native.read32(0)), __native.read32(4)));
