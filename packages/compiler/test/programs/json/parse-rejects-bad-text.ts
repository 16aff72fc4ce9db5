const texts = [
  "",
  "{",
  "[1,]",
  '{"a":1,}',
  "{a:1}",
  "'a'",
  "01",
  "1.",
  ".5",
  "+1",
  "-",
  "1e",
  "tru",
  "NaN",
  '"open',
  '"\\x41"',
  '"\\u12"',
  '"line\nbreak"',
  "1 2",
  "\u00a01",
  "[1 2]",
  "\t[ ]\r\n",
];
for (const text of texts) {
  try {
    console.log(JSON.parse(text));
  } catch (error) {
    console.log(JSON.stringify(text), error.name);
  }
}
