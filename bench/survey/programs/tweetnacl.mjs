import nacl from "tweetnacl";

const key = new Uint8Array(32).fill(7);
const nonce = new Uint8Array(24).fill(9);
const box = nacl.secretbox(Uint8Array.of(1, 2, 3), nonce, key);
console.log(box.join(), nacl.secretbox.open(box, nonce, key).join());
