import { board } from "@solder-os/board";
import { AtParser, CRC16_XMODEM, CRC32, Crc, parseAtValues } from "@solder-os/drivers";
import { EventFlags, EventQueue, Mailbox, Mutex, Semaphore, Tasklet } from "@solder-os/events";
import { Stopwatch, sleep, Ticker } from "@solder-os/timer";

const { clock, dispatcher } = board;
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

const queue = new EventQueue({ clock, dispatcher, manual: true, capacity: 4 });
const tasklet = new Tasklet<string>(queue, (event) => console.log(event));
tasklet.requestTimer(1, 5, "timer");
tasklet.requestTimer(2, 5, "cancelled");
tasklet.cancelTimer(2);
tasklet.send("sent");
await queue.dispatch({ timeout: 10 });

const mutex = new Mutex(board);
await mutex.run(() => mutex.acquire({ timeout: 2 }).catch((error) => console.log(error.code)));
console.log(await new Semaphore(1, board).run(() => "permit"));

const flags = new EventFlags(board);
const ticker = new Ticker(() => flags.set(1 << 31), board);
const watch = new Stopwatch(board);
watch.start();
ticker.start(3);
console.log(await flags.waitAll(0x8000_0000));
ticker.stop();
await sleep(2, board);
console.log(watch.elapsedMs >= 5);

console.log(new Crc(CRC32).compute(encode("123456789")));
console.log(new Crc(CRC16_XMODEM, { mode: "bitwise" }).compute(encode("123456789")));

const replies = new Mailbox<Uint8Array>(1, board);
const modem = {
  async read(buffer: Uint8Array): Promise<number> {
    const reply = await replies.receive();
    buffer.set(reply);
    return reply.length;
  },
  async write(bytes: Uint8Array): Promise<void> {
    console.log(new TextDecoder().decode(bytes).trim());
    await replies.send(encode('RING\r\n+X: -7,"a\\22"\r\nOK\r\n'));
  },
};
const at = new AtParser(modem, board);
at.onUnsolicited("RING", (line) => console.log(line));
const [reply] = await at.send("AT+X=", ['"\r', 1]);
console.log(parseAtValues(reply).join(" "));
at.close();
replies.close();
