import { transform } from "through2";

const upper = transform((chunk, _encoding, done) => done(null, chunk.toString().toUpperCase()));
upper.on("data", (chunk) => console.log(chunk.toString()));
upper.end("firmware");
