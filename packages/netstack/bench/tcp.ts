// Under QEMU's count of instructions, a microsecond of the board's clock is a thousand of them.
import { board } from "@solder-os/board";
import { chunk, connect, makeStacks, meter, stream } from "../test/firmware/rig.js";

const BYTES = 1460 * 700;

const [client, server] = connect(makeStacks({ tcpSendBytes: 5840, tcpReceiveBytes: 5840 }), "10.0.0.2", 7);
meter.nowUs = () => board.clock.nowUs();

let startUs = meter.nowUs();
const received = stream(client, server, BYTES);
const tcpUs = meter.nowUs() - startUs - meter.spentUs;

const copy = new Uint8Array(chunk.length);
startUs = meter.nowUs();
for (let copied = 0; copied < received; copied += chunk.length) copy.set(chunk);
console.log(received, tcpUs, meter.nowUs() - startUs, copy[0]);
