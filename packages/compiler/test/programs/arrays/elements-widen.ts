const values = [1, 2];
const alias = values;
function append(list, value) {
  list.push(value);
  return list[0] + list[list.length - 1];
}
console.log(append(values, 255), append(values, -1), append(values, 2 ** 31));
console.log(append(values, 0.5), append(values, "s"), append(values, null));
console.log(alias.join());
const flags = [true, false];
flags[1] = 0;
console.log(flags);
const grid = [[1], [2]];
grid[1][0] = -0;
grid[0] = grid[1];
grid[0].push(1e100);
console.log(grid);
