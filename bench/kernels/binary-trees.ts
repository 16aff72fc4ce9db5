class Tree {
  constructor(
    readonly left: Tree | null,
    readonly right: Tree | null,
  ) {}
}

function grow(depth: number): Tree {
  return depth === 0 ? new Tree(null, null) : new Tree(grow(depth - 1), grow(depth - 1));
}

function count(tree: Tree | null): number {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

const DEEPEST = 8;
const lasting = grow(DEEPEST);
let total = 0;
for (let depth = 4; depth <= DEEPEST; depth += 2) {
  const rounds = 1 << (DEEPEST - depth + 4);
  for (let round = 0; round < rounds; round++) total += count(grow(depth));
}
console.log(total + count(lasting));
console.log("done");
setTimeout(() => {}, 3_600_000);
