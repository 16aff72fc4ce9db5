const level = [1];
try {
  // biome-ignore lint/correctness/noInvalidUseBeforeDeclaration: it must throw.
  for (const level of level) console.log(level);
} catch (error) {
  console.log(error.name, level);
}
