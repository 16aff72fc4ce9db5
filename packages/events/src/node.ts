import { Duplex } from "node:stream";
import type { ByteStream } from "@solder-os/hal";
import { readSome } from "./streams/buffered.js";
import { AdaptedStream } from "./streams/foreign.js";

const CHUNK_BYTES = 16_384;

/** Ending the result shuts the stream down, and destroying it closes the stream. */
export function toDuplex(stream: ByteStream): Duplex {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const stopper = new AbortController();
  const options = { signal: stopper.signal };
  return new Duplex({
    read() {
      readSome(stream, buffer, options).then(
        (count) => this.push(count === 0 ? null : buffer.slice(0, count)),
        (error) => this.destroy(error),
      );
    },
    write(chunk, _encoding, done) {
      stream.write(chunk, options).then(() => done(), done);
    },
    final(done) {
      stream.shutdown?.();
      done();
    },
    destroy(error, done) {
      stopper.abort();
      stream.close?.();
      done(error);
    },
  });
}

/** Such as a `net.Socket`, or a port of the `serialport` package. */
export function fromDuplex(duplex: Duplex): Required<ByteStream> {
  const chunks = duplex.iterator({ destroyOnReturn: false });
  // Reads and writes report it, and with no listener it would end the process.
  duplex.on("error", () => {});
  return new AdaptedStream({
    next: async () => (await chunks.next()).value,
    write: (bytes) =>
      new Promise((resolve, reject) => duplex.write(bytes, (error) => (error ? reject(error) : resolve()))),
    shutdown: () => void duplex.end(),
    close: () => void duplex.destroy(),
  });
}
