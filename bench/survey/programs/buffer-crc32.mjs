import crc32 from "buffer-crc32";

console.log(crc32(Buffer.from("firmware")).toString("hex"), crc32.unsigned("firmware"));
