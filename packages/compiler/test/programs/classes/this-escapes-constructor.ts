const seen = [];
function register(part) {
  seen.push(part);
  console.log(part.id, part.size, JSON.stringify(part));
}
class Part {
  constructor(id) {
    register(this);
    this.id = id;
    if (id < 0) throw new RangeError("negative");
    this.size = id * 2;
  }
}
new Part(1);
try {
  new Part(-1);
} catch (error) {
  console.log(error.message);
}
console.log(seen, seen[1].size + 1);
