const { StringDecoder } = require("node:string_decoder");

for (const encoding of ["utf8", "utf16le", "base64", "hex"]) {
  const decoder = new StringDecoder(encoding);
  const bytes = Buffer.from("a€😀", encoding === "utf16le" ? encoding : "utf8");
  let text = "";
  for (const byte of bytes) text += decoder.write(Buffer.of(byte));
  console.log(decoder.encoding, text + decoder.end(Buffer.of(0xe2)));
}
