// The list and its new element no longer have to outlast a call.
function subject(list, text) {
  list.push(text);
}
const texts = [];
subject(texts, String(__native.read32(0)));
console.log(texts[0]);
