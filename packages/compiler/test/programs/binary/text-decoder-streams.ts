const bytes = new TextEncoder().encode("a€😀z");
const decoder = new TextDecoder();
for (const size of [1, 2, 5]) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) {
    pieces.push(decoder.decode(bytes.subarray(at, at + size), { stream: true }));
  }
  console.log(pieces.join("|"), decoder.decode().length);
}
console.log(decoder.decode(bytes.subarray(0, 2), { stream: true }), decoder.decode().charCodeAt(0));
console.log(decoder.decode(bytes.buffer));
console.log(decoder.decode(new DataView(bytes.buffer, 1, 3)));
const marked = Uint8Array.of(0xef, 0xbb, 0xbf, 0x41);
console.log(new TextDecoder("utf-8", { ignoreBOM: true }).decode(marked).length);
console.log(decoder.encoding);
