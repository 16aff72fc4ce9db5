// firmware-decode.ts without the decoding, to subtract from its size.
import { message } from "./firmware-message.js";

console.log(String.fromCharCode(message[0]));
