import CRC32 from "crc-32";

const frame = Uint8Array.from({ length: 64 }, (_, index) => index * 7);
console.log(CRC32.version, (CRC32.str("123456789") >>> 0).toString(16), CRC32.str("température 21 °C"));

const running = CRC32.buf(frame.subarray(40), CRC32.buf(frame.subarray(0, 40)));
console.log(running, running === CRC32.buf(frame), CRC32.bstr("\x00\xff"));
