async function after(jobs, value) {
  for (let i = 0; i < jobs; i++) await null;
  if (value < 0) throw value;
  return value;
}
console.log(await Promise.race([after(4, 1), after(2, 2), after(6, -1)]));
console.log(await Promise.race([after(1, -3), after(2, 2)]).catch((reason) => reason));
console.log(await Promise.race([new Promise(() => {}), "ready"]));
console.log(await Promise.any([after(1, -1), after(3, 7), after(5, 8)]));
for (const candidates of [[after(3, -1), after(1, -2)].map((promise) => promise), []]) {
  try {
    await Promise.any(candidates);
  } catch (error) {
    console.log(error.name, error.errors, error instanceof AggregateError);
  }
}
