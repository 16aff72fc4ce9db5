function test(value) {
  console.log("test", value);
  return value;
}
for (let i = 0; i < 4; i++) {
  let subject = i;
  switch (subject) {
    case test(0):
      continue;
    default:
      console.log("default");
      break;
    case ((subject = 100), test(1)):
      console.log("one");
      break;
    case test(2): {
      const subject = "shadow";
      console.log(subject);
    }
  }
  console.log("after", subject);
}
