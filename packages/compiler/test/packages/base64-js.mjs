import { byteLength, fromByteArray, toByteArray } from "base64-js";

for (const length of [0, 1, 2, 3, 20]) {
  const text = fromByteArray(Uint8Array.from({ length }, (_, index) => 255 - index * 13));
  console.log(text, byteLength(text), toByteArray(text).join());
}
try {
  toByteArray("abc");
} catch (error) {
  console.log(error.message);
}
