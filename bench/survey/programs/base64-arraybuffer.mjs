import { decode, encode } from "base64-arraybuffer";

const text = encode(Uint8Array.of(1, 2, 3, 250).buffer);
console.log(text, new Uint8Array(decode(text)).join());
