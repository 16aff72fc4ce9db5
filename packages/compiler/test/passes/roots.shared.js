// It has one call, so it uses its caller's record. That holds the text already, in a slot that stays marked.
function subject(text) {
  const first = `${text}!`;
  const second = `${text}?`;
  return first + first + second;
}
const outer = (text) => subject(text).length + text.length;
console.log(outer(String(__native.read32(0))));
