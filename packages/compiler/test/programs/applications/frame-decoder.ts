enum State {
  Idle,
  Length,
  Payload,
  Checksum,
}
class Decoder {
  #state = State.Idle;
  #payload = new Uint8Array(0);
  #filled = 0;
  feed(byte: number): Uint8Array | "corrupt" | undefined {
    switch (this.#state) {
      case State.Idle:
        if (byte === 0x7e) this.#state = State.Length;
        return;
      case State.Length:
        this.#payload = new Uint8Array(byte);
        this.#filled = 0;
        this.#state = byte ? State.Payload : State.Checksum;
        return;
      case State.Payload:
        this.#payload[this.#filled++] = byte;
        if (this.#filled === this.#payload.length) this.#state = State.Checksum;
        return;
      case State.Checksum:
        this.#state = State.Idle;
        return (this.#payload.reduce((sum, next) => sum + next, byte) & 0xff) === 0
          ? this.#payload
          : "corrupt";
    }
  }
}
const decoder = new Decoder();
for (const byte of [9, 0x7e, 2, 200, 100, 212, 0x7e, 0, 0, 0x7e, 1, 5, 5]) {
  const frame = decoder.feed(byte);
  if (frame) console.log(frame);
}
