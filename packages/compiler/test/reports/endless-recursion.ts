// Each frame has work left after the call, so gcc cannot turn the recursion into a loop.
function descend(depth: number): number {
  if (depth < 0) return 0;
  return (descend(depth + 1) * 31) ^ descend(depth + 2);
}
console.log("started");
console.log(descend(0));
