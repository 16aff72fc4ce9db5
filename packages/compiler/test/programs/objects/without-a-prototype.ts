const table = Object.create(null);
for (const key of ["constructor", "toString", "plain", "plain"]) {
  console.log(key in table, table[key]);
  table[key] = key.length;
}
console.log(Object.keys(table), JSON.stringify(table));
console.log(table instanceof Object, typeof table);
console.log({ ...table });
delete table.toString;
try {
  console.log(`${table}`);
} catch (error) {
  console.log(error.name);
}
