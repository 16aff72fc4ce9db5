import { board } from "@solder-os/board";
import { Status } from "@solder-os/hal";

const port = board.ethernet();
const frame = new Uint8Array(1514);
const seed = new Uint8Array(16);
let wasUp = false;

board.random().fill(seed);
console.log(`random ${seed.join(".")}`);
port.setMembership(new Uint8Array([1, 0, 0x5e, 0, 0, 0xfb]), true);
port.setHandler(() => {
  if (port.isLinkUp !== wasUp) console.log(port.isLinkUp ? "up" : "down");
  wasUp = port.isLinkUp;
  for (let length = port.receive(frame); length !== Status.wouldBlock; length = port.receive(frame)) {
    port.send(frame, length);
  }
});
port.powerUp();
