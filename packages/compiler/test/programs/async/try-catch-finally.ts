async function step(label, fails) {
  await null;
  console.log(label);
  if (fails) throw new Error(label);
}
async function retry() {
  for (let attempt = 0; ; attempt++) {
    try {
      await step(`try ${attempt}`, attempt < 2);
      return attempt;
    } catch (error) {
      await step("catch");
      console.log(error.message);
      continue;
    } finally {
      await step(`finally ${attempt}`);
    }
  }
}
async function unawaited() {
  try {
    return step("escapes", true);
  } catch {
    return "not caught here";
  }
}
async function badDefault({ field }) {
  return field;
}
console.log(await retry());
console.log(await unawaited().catch((error) => error.message));
console.log(await badDefault().catch((error) => error.name));
