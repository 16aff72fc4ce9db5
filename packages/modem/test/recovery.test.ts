import { TcpSocket, UdpSocket } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { codeOf, createRig, HOME, joinedRig, reached, receiveAll, serve } from "./rig.js";

const echo = (socket) => socket.pipe(socket);
const PATTERN = Buffer.from(Array.from({ length: 23 * 1000 }, (_, index) => 0x41 + (index % 23)));

/** Time passes only when the test says so, so a busy computer makes no timeout. */
function manualClock() {
  const due = new Map();
  return {
    nowUs: () => 0,
    createAlarm: (callback) => ({
      set: (time) => due.set(callback, time),
      cancel: () => due.delete(callback),
    }),
    ringFirst() {
      const [callback] = [...due].sort((left, right) => left[1] - right[1])[0];
      due.delete(callback);
      callback();
    },
  };
}

async function expectEcho(wifi) {
  using socket = new TcpSocket(wifi);
  await socket.connect(await serve(echo));
  await socket.send("again");
  expect(String(await receiveAll(socket, 5))).toBe("again");
}

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}

// The offsets fall on prompts, headers and results, and inside payloads, where "ready" is swallowed as data.
test.each([0, 3, 9, 20, 37, 50, 64, 80, 500, 2110, 2130, 2150, 9000])(
  "a reset %i bytes into a transfer fails the pending calls, and the interface reconnects",
  async (offset) => {
    const clock = manualClock();
    let left = Infinity;
    let isBooting = false;
    const tap = (model) => ({
      write: (bytes) => model.write(bytes),
      async read(buffer, options) {
        if (left === 0) {
          left = Infinity;
          isBooting = true;
          model.reset();
        }
        const count = await model.read(buffer.subarray(0, 1), options);
        left -= count;
        if (isBooting) setImmediate(() => wifi.isUp && clock.ringFirst());
        isBooting = false;
        return count;
      },
    });
    const { wifi, model } = await joinedRig({ tap, modem: { clock } });
    const [busy, idle, datagram] = [new TcpSocket(wifi), new TcpSocket(wifi), new UdpSocket(wifi)];
    const to = await serve(echo);
    await Promise.all([busy.connect(to), idle.connect(to), datagram.bind(0)]);
    const isBack = reached(wifi, "global");
    const chunks = [];
    const collect = async () => {
      for await (const chunk of busy) chunks.push(chunk);
    };
    const sendForEver = async () => {
      for (;;) await busy.send(PATTERN);
    };
    left = offset + 1;
    const pending = [
      sendForEver(),
      collect(),
      idle.receive(new Uint8Array(1)),
      datagram.receive(new Uint8Array(1)),
    ];

    expect(await Promise.all(pending.map(codeOf))).toEqual(Array(4).fill("CONNECTION_LOST"));
    const received = Buffer.concat(chunks);
    expect(received.equals(PATTERN.subarray(0, received.length))).toBe(true);
    await isBack;
    await expectEcho(wifi);
    expect(model.violations).toEqual([]);
  },
);

test('a reset whose "ready" is lost is found by the echo of the next command', async () => {
  let isDeaf = false;
  let onMissed = () => {};
  const tap = (model) => ({
    write: (bytes) => model.write(bytes),
    async read(buffer, options) {
      const count = await model.read(buffer, options);
      if (!isDeaf) return count;
      isDeaf = false;
      onMissed();
      return model.read(buffer, options);
    },
  });
  const { wifi, model } = await joinedRig({ tap });
  isDeaf = true;
  model.reset();
  await new Promise((resolve) => {
    onMissed = resolve;
  });
  const isBack = reached(wifi, "global");
  await expect(wifi.readRssi()).rejects.toThrow("the module was reset");
  await isBack;
  await expectEcho(wifi);
});

test("a lost access point fails sockets, and is not taken for the peer's end", async () => {
  const { wifi, model } = await joinedRig();
  const socket = new TcpSocket(wifi);
  await socket.connect(await serve(echo));
  const receiving = socket.receive(new Uint8Array(1));
  model.setAccessPoints([]);
  await expect(receiving).rejects.toThrow("the access point was lost");
  await expect.poll(() => wifi.lastError?.code, { timeout: 60_000 }).toBe("NO_SSID");
  expect(await codeOf(new TcpSocket(wifi).connect(await serve(echo)))).toBe("NO_CONNECTION");
  model.setAccessPoints([HOME]);
  await reached(wifi, "global");
  await expectEcho(wifi);
});

test("a module that an earlier run left at its prompt is brought back", async () => {
  const clock = manualClock();
  const { wifi, model, written } = createRig({ modem: { clock } });
  await model.write(Buffer.from('AT+SYSMFG=2,"client_ca","client_ca.1",8,2000\r\n'));
  const joining = wifi.join(HOME);
  await expect.poll(() => written, { timeout: 60_000 }).toEqual(["AT+RST\r\n"]);
  clock.ringFirst();
  await joining;
  // The filler that was left over made one bad line, and "AT" came on its heels.
  model.violations.length = 0;
  await expectEcho(wifi);
});

test('a "ready" that is left from power-up does not hold up the start', async () => {
  const { wifi, model, written } = createRig({ modem: { clock: manualClock() } });
  model.reset();
  await new Promise((resolve) => setTimeout(resolve, 50));
  await wifi.join(HOME);
  expect(written.filter((line) => line.startsWith("AT+X"))).toHaveLength(2);
});

test("a command that meets a busy module is sent again", async () => {
  const clock = manualClock();
  let replies = [];
  let isBusy = false;
  const tap = (model) => ({
    async write(bytes) {
      replies = isBusy ? [Buffer.from("\r\nbusy p...\r\n")] : [];
      await model.write(isBusy ? Buffer.from("AT\r\n") : bytes);
      isBusy = false;
    },
    async read(buffer, options) {
      const count = await model.read(buffer, options);
      if (replies.length === 0) return count;
      setImmediate(() => clock.ringFirst());
      return replies.pop().copy(buffer);
    },
  });
  const { wifi } = await joinedRig({ tap, modem: { clock } });
  isBusy = true;
  expect(await wifi.readRssi()).toBe(HOME.rssi);
});

test("a module that is silent, or a stream that ends, gives DEVICE_ERROR", async () => {
  const deaf = (model) => ({ read: (buffer, options) => model.read(buffer, options), write: async () => {} });
  const silent = createRig({ tap: deaf, modem: { replyTimeoutMs: 5 } });
  await expect(silent.wifi.join(HOME)).rejects.toMatchObject({
    code: "DEVICE_ERROR",
    message: "cannot connect wifi: the module did not answer AT+RST",
  });
  const ended = createRig();
  ended.model.close();
  await expect(ended.wifi.scan()).rejects.toThrow("the serial stream has ended");
});

test("closing the modem settles what is pending", async () => {
  const { wifi, modem } = await joinedRig();
  const to = await serve(echo);
  const socket = new TcpSocket(wifi);
  await socket.connect(to);
  const pending = [socket.receive(new Uint8Array(1)), wifi.scan(), new TcpSocket(wifi).connect(to)].map(
    codeOf,
  );
  await turns(1);
  modem.close();
  expect(await Promise.all(pending)).toEqual(["CONNECTION_LOST", "DEVICE_ERROR", "CONNECTION_LOST"]);
});

test("a disconnect at any point of a join leaves the module off the network, and able to join", async () => {
  const { wifi } = await joinedRig();
  await wifi.disconnect();
  for (let count = 0; count < 14; count++) {
    wifi.tryConnect();
    await turns(count);
    await wifi.disconnect();
    expect([wifi.state, wifi.settings.address, await wifi.readRssi()]).toEqual(["disconnected", "", 0]);
  }
  await wifi.connect();
  await expectEcho(wifi);
});
