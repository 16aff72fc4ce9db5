// The counter outlasts a yield, so it lies in the closure. The text is let go of after its last use.
function* subject(text) {
  let count = text.length;
  yield count;
  count += text.length;
  yield count;
}
for (const count of subject(String(Math.random()))) console.log(count);
