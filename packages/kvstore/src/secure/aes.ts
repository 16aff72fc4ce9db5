// The package's own `ctr` does not compile as firmware, and its `unsafe` links the decryption tables, which doubles
// the RAM. The block function is outside its promise of stability, so package.json pins the version.
import { _encryptBlock, _expandKeyLE, cmac } from "@noble/ciphers/aes.js";

export { equalBytes as equalInConstantTime } from "@noble/ciphers/utils.js";

export const BLOCK_SIZE = 16;

export interface Mac {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

export function createCmac(key: Uint8Array): Mac {
  return cmac.create(key);
}

/** Encrypts or decrypts in place with AES-CTR, from any position. A counter block is the nonce and a block number. */
export function applyKeystream(
  key: Uint8Array,
  nonce: Uint8Array,
  position: number,
  bytes: Uint8Array,
): void {
  const schedule = _expandKeyLE(key);
  const block = new Uint8Array(BLOCK_SIZE);
  for (let index = 0; index < bytes.length; index++) {
    const withinBlock = (position + index) % BLOCK_SIZE;
    if (index === 0 || withinBlock === 0) {
      const number = (position + index) >>> 4;
      block.fill(0).set(nonce);
      for (let byte = 0; byte < 4; byte++) block[BLOCK_SIZE - 1 - byte] = number >>> (8 * byte);
      _encryptBlock(schedule, block);
    }
    bytes[index] ^= block[withinBlock];
  }
  schedule.fill(0);
  block.fill(0);
}
