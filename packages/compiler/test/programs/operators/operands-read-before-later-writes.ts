let x = 1;
console.log(x + (x = 10), x++ + x++, x, (x += x += 2));
function bump() {
  x += 100;
  return 1;
}
x = 0;
x += bump();
console.log(x, [x, bump(), x], { before: x, call: bump(), after: x }, `${x}${bump()}${x}`);
function swapWithoutTemporary(a, b) {
  a = b + ((b = a), 0);
  return [a, b];
}
console.log(swapWithoutTemporary(1, 2));
let i = 0;
const list = [0, 0, 0];
list[i++] = i++;
list[i] = i = 0;
console.log(list, i);
