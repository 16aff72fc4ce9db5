let a = 1;
let b = "two";
let c = null;
for (let i = 0; i < 4; i++) {
  const held = a;
  a = b;
  b = c;
  c = held;
  console.log(a, b, c, a + 1);
}
for (let i = 0; i < 3; i++) {
  let fresh;
  var kept;
  console.log(fresh, kept);
  fresh = i;
  kept = i;
}
