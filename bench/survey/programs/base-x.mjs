import baseX from "base-x";

const base58 = baseX("123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz");
const text = base58.encode(Uint8Array.of(0, 1, 2, 250));
console.log(text, base58.decode(text).join());
