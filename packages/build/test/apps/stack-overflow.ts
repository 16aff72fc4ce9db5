function descend(depth: number): void {
  if (depth < 1_000_000) descend(depth + 1);
  // Work after the call keeps gcc from making a loop of it.
  console.log(depth);
}

console.log("before");
descend(0);
