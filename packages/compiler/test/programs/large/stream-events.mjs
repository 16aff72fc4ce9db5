import { Duplex, PassThrough, Readable, Stream, Transform, Writable } from "node:stream";

const EVENTS = ["end", "finish", "close", "drain", "pause", "resume"];

function traced(name, stream) {
  for (const event of EVENTS) stream.on(event, () => console.log(name, event));
  return stream.on("error", (error) => console.log(name, "error", error.code ?? error.message));
}

function counter(limit, options) {
  let count = 0;
  return new Readable({
    ...options,
    read() {
      this.push(count < limit ? `n${count++}` : null);
    },
  });
}

function slowSink(options) {
  return new Writable({
    ...options,
    write(chunk, encoding, done) {
      console.log("write", `${chunk}`, encoding);
      setImmediate(done);
    },
  });
}

function Shouter() {
  Transform.call(this);
}
Object.setPrototypeOf(Shouter.prototype, Transform.prototype);
Shouter.prototype._transform = (chunk, _, done) => done(null, `${chunk}`.toUpperCase());
Shouter.prototype._flush = (done) => done(null, "!");

const scenes = [
  () => traced("flowing", counter(3)).on("data", (chunk) => console.log(`${chunk}`)),
  () => {
    const source = traced("pulled", counter(4, { encoding: "utf8" }));
    source.on("readable", () => {
      for (let part = source.read(3); part !== null; part = source.read(3)) console.log(part);
    });
  },
  () =>
    traced("source", counter(4))
      .pipe(traced("shouter", new Shouter()))
      .pipe(traced("sink", slowSink({ highWaterMark: 3 }))),
  () => {
    const sink = traced(
      "corked",
      new Writable({
        writev(writes, done) {
          console.log("writev", writes.length);
          done();
        },
        final(done) {
          console.log("final");
          setImmediate(done);
        },
      }),
    );
    sink.cork();
    console.log(
      sink.write("a", () => console.log("a written")),
      sink.write("b"),
      sink.writableLength,
    );
    sink.end("c", () => console.log("ended"));
  },
  () =>
    traced("late", slowSink())
      .end("a")
      .write("b", (error) => console.log(error.code)),
  () => {
    const sink = traced("failing", new Writable({ write: (_, __, done) => done(new Error("full")) }));
    sink.write("a", (error) => console.log("a", error.message));
    sink.write("b", (error) => console.log("b", error.message));
  },
  () => {
    const through = traced("split", new PassThrough()).setEncoding("utf8");
    through.on("data", (text) => console.log(text));
    for (const byte of Buffer.from("é€")) through.write(Uint8Array.of(byte));
    through.end();
  },
  () => {
    const both = traced(
      "half",
      new Duplex({
        allowHalfOpen: false,
        construct(done) {
          console.log("construct");
          setImmediate(done);
        },
        read() {
          this.push(null);
        },
        write(chunk, _, done) {
          console.log("got", `${chunk}`);
          done();
        },
      }),
    );
    console.log(
      both instanceof Writable,
      both instanceof Readable,
      both instanceof Stream,
      counter(0) instanceof Writable,
    );
    both.resume().write("early");
  },
  () => {
    const source = traced("destroyed", counter(9)).destroy(new Error("gone"));
    console.log(source.destroyed, source.readable, source.errored.message);
  },
];

for (const scene of scenes) {
  scene();
  for (let turn = 0; turn < 12; turn++) await new Promise((resolve) => setImmediate(resolve));
}
