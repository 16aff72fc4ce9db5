import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

console.log(bytesToHex(sha256(utf8ToBytes("firmware"))));
