async function after(jobs, value) {
  for (let i = 0; i < jobs; i++) await null;
  if (value < 0) throw value;
  return value;
}
console.log(await Promise.all([after(3, 1), "plain", after(1, 0.5)]));
console.log(await Promise.all([]), await Promise.all(new Set([after(0, 2)])));
console.log(await Promise.all([after(5, -1), after(2, -2), after(0, 3)]).catch((reason) => reason));
console.log(await Promise.allSettled([after(2, 1), after(1, -1)]));
console.log(await Promise.all(5).catch((error) => error.name));
function* broken() {
  yield 1;
  throw "from iterator";
}
console.log(await Promise.all(broken()).catch((reason) => reason));
