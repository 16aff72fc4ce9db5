function garbage(seed) {
  let text = "";
  for (let i = 0; i < 6; i++) text = [seed, i].join("-");
  return text;
}
const combine = (first, second, third) => first.id + second + third[0];
let checksum = 0;
for (let i = 0; i < 120; i++) {
  const record = {
    head: { id: i },
    text: `${garbage(i)}+${garbage(i + 1)}`,
    tail: [[i], garbage(i), [i + 0.5]],
  };
  checksum += combine({ id: garbage(i) }, garbage(i), [garbage(i)]).length;
  checksum += record.head.id + record.text.length + record.tail[0][0] + record.tail[2][0];
}
console.log(checksum);
