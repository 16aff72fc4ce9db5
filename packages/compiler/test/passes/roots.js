// The first text must outlast the making of the second, and the second that of the third.
function subject(text) {
  const first = `${text}!`;
  const second = `${text}?`;
  const third = first + first;
  return second.length + third.length;
}
console.log(subject(String(__native.read32(0))));
