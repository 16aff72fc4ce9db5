import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";
import { EspModem } from "@solder-os/modem";
import { TcpSocket, WifiInterface } from "@solder-os/netsocket";

const TOTAL = 100_000;
const byteAt = (offset: number): number => (offset + (offset >> 8) * 7) & 0xff;

const serial = new Serial(board.serial({ tx: "PA2", rx: "PA3" }), board);
const modem = new EspModem(serial, {
  clock: board.clock,
  // QEMU's chip has no random number generator.
  randomId: () => Math.floor(Math.random() * 0x1_0000),
  replyTimeoutMs: 60_000,
});
const wifi = new WifiInterface(modem, { clock: board.clock });

await wifi.join({ ssid: "home", password: "correct horse" });
console.log(`joined as ${wifi.settings.address}, at ${await wifi.readRssi()} dBm`);

const socket = new TcpSocket(wifi);
await socket.connect({ host: "echo.test", port: 7 });
console.log(`echo.test is ${socket.peerAddress?.address}`);

async function sendAll(): Promise<void> {
  const block = new Uint8Array(1000);
  for (let offset = 0; offset < TOTAL; offset += block.length) {
    for (let index = 0; index < block.length; index++) block[index] = byteAt(offset + index);
    await socket.send(block);
  }
}

async function receiveAll(): Promise<void> {
  let received = 0;
  let wrong = 0;
  for await (const chunk of socket) {
    for (const byte of chunk) wrong += byte === byteAt(received++) ? 0 : 1;
    if (received >= TOTAL) break;
  }
  console.log(`${received} bytes came back, ${wrong} wrong`);
}

await Promise.all([sendAll(), receiveAll()]);
socket.close();
await wifi.disconnect();
modem.close();
serial.close();
