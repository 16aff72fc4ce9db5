const SIZE = 24;

function filled(start: number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < SIZE; i++) {
    const row: number[] = [];
    for (let j = 0; j < SIZE; j++) row.push(((start + i * 7 + j * 13) % 19) - 9);
    rows.push(row);
  }
  return rows;
}

function multiply(a: number[][], b: number[][], product: number[][]): void {
  for (let i = 0; i < SIZE; i++) {
    for (let j = 0; j < SIZE; j++) {
      let sum = 0;
      for (let k = 0; k < SIZE; k++) sum += a[i][k] * b[k][j];
      product[i][j] = sum;
    }
  }
}

const product = filled(0);
let digest = 0;
for (let round = 0; round < 6; round++) {
  multiply(filled(round), filled(round + 5), product);
  for (const row of product) for (const cell of row) digest = (digest * 31 + cell) & 0xffffff;
}
console.log(digest);
console.log("done");
setTimeout(() => {}, 3_600_000);
