export { describeImage, type ImageDescription, verifyImage } from "./inspect.js";
export { createVerifier, type Key, publicKeyOf, readKey } from "./keys.js";
export { type SignOptions, signImage } from "./sign.js";
