import { deflate, inflate } from "pako";

const packed = deflate(new TextEncoder().encode("hello hello hello firmware"));
console.log(packed.join(), new TextDecoder().decode(inflate(packed)));
