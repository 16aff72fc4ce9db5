// Under QEMU's count of instructions, a microsecond of the board's clock is a thousand of them.
import { board } from "@solder-os/board";
import { chunk, connect, makeStacks, meter, stream } from "../test/firmware/rig.js";

const BYTES = 1460 * 700;

const [client, server] = connect(makeStacks({ tcpSendBytes: 5840, tcpReceiveBytes: 5840 }), "10.0.0.2", 7);
meter.nowUs = () => board.clock.nowUs();

function measure(source: Uint8Array): void {
  meter.spentUs = 0;
  const startUs = meter.nowUs();
  const received = stream(client, server, BYTES, source);
  console.log(received, meter.nowUs() - startUs - meter.spentUs);
}

const copy = new Uint8Array(chunk.length);
const startUs = meter.nowUs();
for (let copied = 0; copied < BYTES; copied += chunk.length) copy.set(chunk);
console.log(BYTES + copy[0], meter.nowUs() - startUs);

measure(chunk);
measure(new Uint8Array(8192));
