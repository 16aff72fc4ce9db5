const samples = [
  "nul\0inside",
  'quote" and \\',
  "??/ ??= trigraphs",
  "/* comment */ // too",
  "%s %d %n",
  "\x01" + "23",
  "\xe9a",
  "tab\tcr\rlf\n",
  "\u2028\u{10ffff}",
  "\x7f\x80",
  "end\\",
];
for (const sample of samples) {
  console.log(sample.length, JSON.stringify(sample));
}
console.log("a\0b" === "a\0c", "a\0b" < "a\0c", "a\0b".indexOf("b"));
console.log({ "*/": 1, 'x"y': 2 }["*/"]);
