import { finished, Readable, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";

const doubler = () =>
  new Transform({
    objectMode: true,
    transform: (value, _, done) => done(value > 5 ? new Error("too large") : null, value * 2),
  });
const printer = () =>
  new Writable({
    objectMode: true,
    write(value, _, done) {
      console.log(value);
      done();
    },
  });

async function* plusOne(values) {
  for await (const value of values) yield value + 1;
}

await pipeline([1, 2, 3], doubler(), plusOne, printer());

const source = Readable.from([9, 1]);
await pipeline(source, doubler(), printer()).catch((error) => console.log(error.message, source.destroyed));

const letters = Readable.from(["a", "b", "c"]);
for await (const letter of letters) {
  console.log(letter);
  if (letter === "b") break;
}
console.log(letters.destroyed);

const sink = printer();
finished(sink, (error) => console.log(error.code));
sink.destroy();
