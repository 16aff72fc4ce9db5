const list = [1, 2, 3, 4];
list.length = 2;
console.log(list, list[2]);
list.length = 4;
console.log(list, list[3]);
list[list.length] = 5;
list.length--;
console.log(list);
for (const length of [-1, 1.5, 2 ** 32, "1", 0]) {
  try {
    list.length = length;
    console.log(list);
  } catch (error) {
    console.log(error.name);
  }
}
