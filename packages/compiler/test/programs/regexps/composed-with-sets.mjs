const SEPARATOR = /[ \-_]+/v;
const WORD = new RegExp(`${SEPARATOR.source}(${String.raw`\p{ASCII_Hex_Digit}`}|😀)`, "gv");

console.log(
  "a-b c_😀".replace(WORD, (_, letter) => letter.toLocaleUpperCase()),
  "AB".toLocaleLowerCase(),
);
console.log(WORD.flags, WORD.unicode, WORD.unicodeSets, /^.$/v.test("😀"));
