const wait = (delay) => new Promise((resolve) => setTimeout(resolve, delay, delay));
for (const delay of [-5, 0.25, "3", null, undefined, Number.NaN]) {
  console.log(await wait(delay));
}
