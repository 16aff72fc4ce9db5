/** Hands a number to the task that waits for one. */
class Channel {
  #deliver: ((message: number) => void) | undefined;

  receive(): Promise<number> {
    return new Promise((resolve) => {
      this.#deliver = resolve;
    });
  }

  send(message: number): void {
    this.#deliver?.(message);
  }
}

const ROUNDS = 3000;
const pings = new Channel();
const pongs = new Channel();

async function answer(): Promise<void> {
  for (let round = 0; round < ROUNDS; round++) {
    const ping = await pings.receive();
    pongs.send((ping * 5 + 1) & 0xffff);
  }
}

async function ask(): Promise<number> {
  let ball = 0;
  for (let round = 0; round < ROUNDS; round++) {
    pings.send(ball ^ round);
    ball = await pongs.receive();
  }
  return ball;
}

answer();
ask().then((ball) => {
  console.log(ball);
  console.log("done");
});
setTimeout(() => {}, 3_600_000);
