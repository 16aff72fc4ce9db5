const reply = '+CREG: 2,1,"00C3","A13F"\r\n+CSQ: 17,99\r\nOK';
console.log(/^\+(\w+): (\d+),(\d+)(?:,"([\dA-F]{4})")?/m.exec(reply));
for (const { groups, index } of reply.matchAll(/^\+(?<name>[a-z]+): (?<rest>.*)$/gim))
  console.log(index, groups);
console.log(reply.split(/\r?\n/), "a1b22c".split(/(\d)+/, 4), reply.search(/ok$/i), reply.match(/\d+/g));
console.log("2024-03-09".replace(/(?<y>\d+)-(\d+)-(\d+)/, "$3.$2.$<y> [$&] $$ $4"));
console.log("snake_case_name".replaceAll(/_(.)/g, (_, letter, at) => `${letter.toUpperCase()}${at}`));
console.log(
  "1234567.891".replace(/\B(?<!\.\d*)(?=(?:\d{3})+\b)/g, ","),
  /<(.+?)>.*<\/\1>/is.test("<Bé>\n</bÉ>"),
);
console.log(
  "añb😀c".match(/\p{Ll}|./gu),
  /(?<last>b)(x)?/d.exec("ab")?.indices,
  /(z)((a+)?(b+)?(c))*/.exec("zaacbbbcac"),
);

const word = /\w+\s*/y;
while (word.test("one two  three!")) console.log(word.lastIndex);
console.log(
  word.lastIndex,
  word,
  [/[/]\//gi],
  `${word}`,
  word.flags,
  word.source,
  JSON.stringify(word),
  Object.keys(word),
);
console.log(
  Object.prototype.toString.call(word),
  word instanceof RegExp,
  new RegExp(word) === word,
  new RegExp("a/b\n", "m"),
);

// Neither the stack nor, for a loop over single characters, the heap grows with the text.
console.log(/^(?:a|b)*$/.test("ab".repeat(100)), /^[ab]*?c|^[ab]+$/.test("ab".repeat(600)));

for (const misuse of [
  () => "a".replaceAll(/a/, ""),
  () => "a".startsWith(/a/ as never),
  () => Object.freeze(/a/g).test("a"),
]) {
  try {
    misuse();
  } catch (error) {
    console.log(error instanceof TypeError);
  }
}
