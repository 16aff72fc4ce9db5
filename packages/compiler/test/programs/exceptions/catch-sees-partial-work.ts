function failIf(condition) {
  if (condition) throw new Error("stop");
  return 1;
}
function progress(stopAt) {
  let state = 0;
  try {
    failIf(stopAt === 0);
    state = 2 ** 40;
    failIf(stopAt === 1);
    state = "text";
    state = [failIf(stopAt === 2)];
  } catch {
    return ["caught", state];
  }
  return state;
}
for (let stopAt = 0; stopAt < 4; stopAt++) console.log(progress(stopAt));
