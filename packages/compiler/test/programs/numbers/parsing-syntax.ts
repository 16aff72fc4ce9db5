const texts = [
  "",
  "  ",
  " 12 ",
  "\n7\t",
  "\u00a05\ufeff",
  "12px",
  "+3",
  "--3",
  ".5",
  "5.",
  ".",
  "1e3",
  "1e",
  "1E-2x",
  "0x1F",
  "-0x1F",
  "0b11",
  "0o17",
  "010",
  "1_000",
  "Infinity",
  "-Infinityx",
  "infinity",
  "1 2",
];
for (const text of texts) {
  console.log(Number(text), Number.parseFloat(text), parseInt(text), Number.parseInt(text, 16));
}
console.log(
  parseInt("z", 36),
  parseInt("12", 2),
  parseInt("1", 37),
  parseInt("4294967296", 10),
  parseFloat("1.5.5"),
);
