// The allocator holds the two texts while it makes the object, and stores them.
function subject(first, second) {
  return { first, second, count: __native.read32(8) };
}
const pair = subject(String(__native.read32(0)), "-".repeat(__native.read32(4)));
console.log(pair.first, pair.second, pair.count);
