import ADLER32 from "adler-32";

console.log(ADLER32.str("firmware"), ADLER32.buf(Uint8Array.of(1, 2, 3)));
