// Objects of loops may lie on the stack. None may be overwritten while something can still see it.
class Point {
  label?: string;

  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  plus(other: Point): Point {
    return new Point(this.x + other.x, this.y + other.y);
  }
}

function named(n: number): { name: string; parts: number[] } {
  return { name: `n${n}`, parts: [n, n + 1] };
}

function either<T>(first: boolean, a: T, b: T): T {
  return first ? a : b;
}

function wrapped(n: number): { n: number } {
  return { n };
}

function deepest(depth: number, parent: { depth: number }): { depth: number } {
  const own = { depth };
  return depth === 0 ? parent : deepest(depth - 1, own);
}

function sumDown(depth: number, parent: { total: number }): number {
  const own = { total: parent.total + depth };
  return depth === 0 ? own.total : sumDown(depth - 1, own) + own.total;
}

function* pairs(): Generator<number> {
  for (let i = 0; i < 3; i++) {
    const held = { i };
    yield held.i;
    yield held.i * 10;
  }
}

let previous = wrapped(-1);
let kept: (() => number) | undefined;
const stored: Point[] = [];
for (let i = 0; i < 4; i++) {
  const sum = new Point(i, 1).plus(new Point(2, i)).plus(new Point(i, i));
  if (i === 1) sum.label = "one";
  console.log(sum.x, sum.y, sum.label);

  const [a, b] = [named(i), named(i + 5)];
  const only = named(i * 2);
  console.log(`${named(9).name} ${only.name} ${only.parts[1]}`, a.name, b.parts[0]);
  console.log(either(i % 2 === 0, wrapped(i), wrapped(i + 100)).n);

  const current = wrapped(i);
  console.log(previous.n, current.n, previous === current);
  previous = current;

  const captured = { i };
  console.log(kept?.());
  kept = () => captured.i;
  stored.push(new Point(i, i).plus(sum));

  try {
    throw wrapped(i * 3);
  } catch (error) {
    console.log(wrapped(0).n, (error as { n: number }).n);
  }
  console.log(deepest(i, { depth: 99 }).depth, sumDown(i, { total: 1 }), [...pairs()].join());
}
console.log(stored.map(({ x, y }) => x * 100 + y).join());
