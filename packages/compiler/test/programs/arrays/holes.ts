const sparse = [1, , 3];
sparse[5] = 6;
console.log(sparse, sparse.length, 1 in sparse, Object.keys(sparse));
sparse.forEach((value, index) => {
  console.log(index, value);
});
console.log(
  sparse.map((value) => value * 2),
  sparse.filter(() => true),
);
console.log(
  sparse.indexOf(undefined),
  sparse.includes(undefined),
  sparse.findIndex((value) => value === undefined),
);
console.log([...sparse], sparse.join("-"), JSON.stringify(sparse));
console.log(sparse.slice(1, 4), sparse.concat([, 7]), sparse.flat());
delete sparse[0];
console.log(
  sparse.reduce((sum, value) => sum + value),
  sparse.reverse(),
);
const sized = new Array(3);
console.log(
  sized,
  sized[0],
  sized.every(() => false),
);
sized[1] = 0.5;
console.log(sized, sized.fill(0, 2));
