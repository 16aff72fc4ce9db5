const encoder = new TextEncoder();
const texts = ["", "abc", "\x7f\x80", "\u07ff\u0800", "\uffff", "😀", "\ud83d", "\ude00\ud83dx", "\0"];
for (const text of texts) {
  console.log(encoder.encode(text).join(" "));
}
for (const size of [0, 2, 3, 6, 7, 9]) {
  const target = new Uint8Array(size);
  const { read, written } = encoder.encodeInto("aé😀", target);
  console.log(read, written, target.join(" "));
}
console.log(encoder.encoding, encoder.encode());
const decoder = new TextDecoder();
for (const text of texts) {
  console.log(decoder.decode(encoder.encode(text)) === text);
}
