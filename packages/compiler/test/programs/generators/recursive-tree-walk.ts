class Tree {
  left = null;
  right = null;
  constructor(key) {
    this.key = key;
  }
  insert(key) {
    const side = key < this.key ? "left" : "right";
    if (this[side]) this[side].insert(key);
    else this[side] = new Tree(key);
  }
  *[Symbol.iterator]() {
    yield* this.left ?? [];
    yield this.key;
    yield* this.right ?? [];
  }
}
const tree = new Tree(8);
for (const key of [3, 10, 1, 6, 14, 4, 7, 13]) tree.insert(key);
console.log([...tree].join());
const [smallest, next] = tree;
console.log(smallest, next);
