function read(register) {
  return new Promise((resolve, reject) => {
    setTimeout(() => {
      if (register < 2) resolve(register * 16);
      else reject(new RangeError("no such register"));
    }, 1);
  });
}
try {
  for (let register = 0; register < 4; register++) {
    console.log(await read(register));
  }
} finally {
  console.log("bus released");
}
console.log("not reached");
