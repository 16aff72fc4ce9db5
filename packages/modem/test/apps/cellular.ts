import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";
import { CellularModem } from "@solder-os/modem";
import { CellularInterface, TcpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";

const serial = new Serial(board.serial({ tx: "PA2", rx: "PA3" }), board);
const modem = new CellularModem(serial, {
  clock: board.clock,
  replyTimeoutMs: 60_000,
  negotiationTimeoutMs: 600_000,
  echoFailures: 255,
});
// QEMU's chip has no random number generator.
const stack = new IpStack({ clock: board.clock, random: (bytes) => bytes.fill(7) });
const cellular = new CellularInterface(stack, modem);

await cellular.join({ apn: "internet", username: "ada", password: "open sesame", simPin: "1234" });
console.log(`connected as ${cellular.settings.address}, at ${await cellular.readRssi()} dBm`);

const socket = new TcpSocket(cellular);
await socket.connect({ host: "10.0.2.2", port: 7 });
const sent = new Uint8Array(4000);
for (let index = 0; index < sent.length; index++) sent[index] = index + (index >> 8);
const sending = socket.send(sent);
let received = 0;
let wrong = 0;
for await (const chunk of socket) {
  for (const byte of chunk) wrong += byte === sent[received++] ? 0 : 1;
  if (received >= sent.length) break;
}
await sending;
console.log(`${received} bytes came back, ${wrong} wrong`);

socket.close();
await cellular.disconnect();
modem.close();
serial.close();
