const name = "bus";
const items = [1, 2];
console.log(`${name}: ${items.length > 1 ? `${items.map((item) => `<${item}>`).join("")}` : "none"}`);
console.log(`${null} ${undefined} ${true} ${-0} ${1e21} ${[]} ${{}} ${[[1], [2]]}`);
console.log(`first
  second \` \${escaped} \u{41}\x42 joined \
here`);
let count = 0;
const ticking = { toString: () => `tick${count++}` };
console.log(`${ticking} ${count} ${ticking} ${count}`);
for (const value of [1, 1.5, "s", false]) {
  console.log(typeof `${value}`, `${value}${value}`);
}
