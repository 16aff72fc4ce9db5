rows: for (let row = 0; row < 5; row++) {
  for (const column of [0, 1, 2]) {
    if (column > row) continue rows;
    if (row === 3) break rows;
    console.log(row, column);
  }
}
function classify(n) {
  let result = "small";
  done: {
    if (n < 10) break done;
    result = "medium";
    if (n < 100) break done;
    result = "large";
  }
  return result;
}
console.log(classify(1), classify(10), classify(100));
