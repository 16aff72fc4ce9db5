console.log();
console.log("", "");
console.log("bare", 1, -0, true, null, undefined, Symbol("s"));
const texts = [
  "plain",
  "it's",
  'say "hi"',
  `both ' and "`,
  "all ' \" `",
  "line\nbreak\t\\",
  "\x00\x1b\x7f",
  "é😀",
  "",
];
for (const text of texts) {
  console.log([text]);
}
console.log({ plain: 1, "two words": 2, 3: 3, _under: 4, "1st": 5 });
console.log({ [Symbol("key")]: Symbol("value") });
console.log([-0, 0 / 0, null, undefined]);
console.log({ text: "first\nsecond" });
console.log([], {}, [[]], [{}]);
console.log("first\nsecond");
