function loop() {
  for (let i = 0; i < 3; i++) {
    const read = () => value;
    try {
      if (i > 0) console.log(read());
    } catch (error) {
      console.log(i, error.name);
    }
    const value = i * 2;
    console.log(read());
  }
}
loop();
function jump(to) {
  switch (to) {
    case 0:
      let skipped = "set";
    case 1:
      return skipped;
  }
}
console.log(jump(0));
try {
  jump(1);
} catch (error) {
  console.log(error.name);
}
