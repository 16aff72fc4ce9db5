import hashes from "js-sha256";

const { sha224, sha256 } = hashes;

console.log(sha256("abc"));
console.log(sha224("température"));

const image = sha256.create();
for (let page = 0; page < 8; page++) image.update(new Uint8Array(100).fill(page));
console.log(image.hex());
console.log(sha256.hmac("key", "The quick brown fox jumps over the lazy dog"));
