// The receiver may seem to be of another kind than a buffer.
const parts: unknown[] = [Buffer.of(1, 2, 3, 4), ["other"]];
for (const order of ["BE", "LE"]) {
  const name = ["readUInt16", order].join("");
  console.log((parts[0] as Record<string, (offset: number) => number>)[name](1));
}
