const list = [];
console.log(list.push(1, 2, 3), list.unshift(-1, 0), list.push(), list);
console.log(list.pop(), list.shift(), list);
function splice(...parameters) {
  const letters = ["a", "b", "c", "d"];
  console.log(letters.splice(...parameters), letters);
}
splice();
splice(1);
splice(1, undefined);
splice(1, 2);
splice(-1, 5, "x", "y");
splice(2, 0, "x");
splice(9, 1, "end");
splice(-9, -1, 0);
splice(0, 3, "x");
