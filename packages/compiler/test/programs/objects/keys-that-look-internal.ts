const data = { $id: 1, $length: 2, length: 3, "a-b": 4, "": 5, é: 6, int: 7, default: 8, NULL: 9 };
console.log(data.$id, data.$length, data[""], data.é, data.int, data.default, data.NULL);
console.log(Object.keys(data).join("|"));
console.log(JSON.stringify({ ...data }));
const parsed = JSON.parse('{"$ref":"#/a"}');
for (const key in parsed) {
  console.log(key, parsed[key], parsed.$ref);
}
function main(char, $value, größe) {
  const volatile = char + $value;
  return volatile * größe;
}
console.log(main(1, 2, 3), new Uint8Array(2).$length);
