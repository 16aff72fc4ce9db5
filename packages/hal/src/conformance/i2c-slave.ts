import { assertElements, assertEqual, skip } from "@solder-os/testing";
import type { I2cPins } from "../i2c.js";
import type { I2cRequest, I2cSlavePort } from "../i2c-slave.js";
import { Status } from "../status.js";
import { Notes } from "./notes.js";
import { type Bench, type I2cMaster, onBench, type Rig } from "./rig.js";

const ADDRESS = 80;
/** More than a byte takes. */
const BYTE_US = 150;

/** Plays the app's part, slowly enough that the master has to wait for each answer. */
class Conversation {
  readonly port: I2cSlavePort;
  readonly master: I2cMaster;
  readonly #bench: Bench;

  constructor(port: I2cSlavePort, master: I2cMaster, bench: Bench) {
    this.port = port;
    this.master = master;
    this.#bench = bench;
  }

  expect(request: I2cRequest | undefined): void {
    this.#bench.wait(8 * BYTE_US);
    assertEqual(this.port.request(), request, "request");
  }

  receive(room: number, request: I2cRequest = "writeAddressed"): Uint8Array {
    const buffer = new Uint8Array(room);
    this.expect(request);
    assertEqual(this.port.startReceive(buffer), Status.ok, "startReceive");
    this.#bench.wait((room + 4) * BYTE_US);
    assertEqual(this.port.result() >= 0, true, "the write has ended");
    return buffer.subarray(0, this.port.result());
  }

  send(bytes: Uint8Array): number {
    this.expect("readAddressed");
    assertEqual(this.port.startSend(bytes), Status.ok, "startSend");
    assertEqual(this.port.result(), Status.wouldBlock, "result, meanwhile");
    this.#bench.wait((bytes.length + 4) * BYTE_US);
    return this.port.result();
  }

  expectOnBus(log: string): void {
    this.expect(undefined);
    assertEqual(this.master.log.join(" "), log, "bus");
  }
}

export function i2cSlaveSuite(rig: Rig, pins: I2cPins): void {
  function onBus(name: string, body: (talk: Conversation, bench: Bench) => void): void {
    onBench(rig, `i2cSlave: ${name}`, (board, bench) => {
      const master = bench.i2cMaster?.(pins);
      if (master === undefined) return skip("needs an I2C master");
      const port = board.i2cSlave?.(pins);
      if (port === undefined) return skip("the board has no I2C slave");
      assertEqual(port.listen(ADDRESS, false), Status.ok, "listen");
      body(new Conversation(port, master, bench), bench);
      port.close();
      assertEqual(port.listen(ADDRESS, false), Status.closed, "listen, once closed");
    });
  }

  for (const length of [0, 1, 2, 3, 40]) {
    onBus(`takes a write of ${length}, and answers the read after a repeated start`, (talk, bench) => {
      const written = Array.from({ length }, (_, index) => (index * 37 + 0x81) & 0xff);
      const reply = Uint8Array.of(0x12, 0xfe);
      bench.placeInFlash(reply);
      talk.master.start(ADDRESS, written, 2);
      assertElements(talk.receive(40), written, "written");
      assertEqual(talk.send(reply), 2, "sent");
      talk.expectOnBus("W80 R80 18 254 stop");
    });
  }

  onBus("keeps apart messages that follow each other at once, and tells its handler", (talk) => {
    const calls = new Notes();
    talk.port.setHandler(() => calls.add(1));
    talk.master.start(ADDRESS, [1], 0);
    talk.master.start(ADDRESS, [], 0);
    talk.master.start(ADDRESS, [2, 3], 0);
    talk.expect("writeAddressed");
    assertEqual(calls.all.length, 1, "calls for the request");
    assertElements(talk.receive(4), [1], "first");
    assertElements(talk.receive(4), [], "second");
    talk.expect("writeAddressed");
    const before = calls.all.length;
    assertElements(talk.receive(4), [2, 3], "third");
    assertEqual(calls.all.length, before + 1, "calls for the end");
    talk.expectOnBus("W80 stop W80 stop W80 stop");
  });

  onBus("fills a long read, and keeps nothing over from a short one", (talk) => {
    for (const count of [1, 3, 2]) talk.master.start(ADDRESS, undefined, count);
    assertEqual(talk.send(Uint8Array.of(1, 2, 3)), 1, "short");
    assertEqual(talk.send(Uint8Array.of(4)), 1, "long");
    assertEqual(talk.send(new Uint8Array(0)), 0, "empty");
    talk.expectOnBus("R80 1 stop R80 4 255 255 stop R80 255 255 stop");
  });

  onBus("drops what does not fit, and takes the next write whole", (talk) => {
    talk.master.start(ADDRESS, [1, 2, 3, 4], 0);
    talk.master.start(ADDRESS, [5, 6], 0);
    assertElements(talk.receive(2), [1, 2], "first");
    assertElements(talk.receive(2), [5, 6], "second");
  });

  onBus("answers only its address, and the general call if asked to", (talk) => {
    talk.master.start(ADDRESS + 1, [1], 0);
    talk.master.start(0, [2], 0);
    talk.expectOnBus("W81 refused stop W0 refused stop");
    for (const address of [7, 120, 160, 8.5])
      assertEqual(talk.port.listen(address, false), Status.invalidArgument, `listen at ${address}`);
    assertEqual(talk.port.listen(ADDRESS + 1, true), Status.ok, "listen");
    for (const address of [ADDRESS, 0, ADDRESS + 1]) talk.master.start(address, [address], 0);
    assertElements(talk.receive(4, "writeGeneral"), [0], "to all");
    assertElements(talk.receive(4), [81], "to the new address");
  });

  onBus("refuses an answer that nobody asked for", (talk) => {
    const bytes = Uint8Array.of(7);
    assertEqual(talk.port.startSend(bytes), Status.invalidArgument, "with no request");
    talk.master.start(ADDRESS, undefined, 1);
    talk.expect("readAddressed");
    assertEqual(talk.port.startReceive(bytes), Status.invalidArgument, "in the wrong direction");
    assertEqual(talk.send(bytes), 1, "sent");
  });

  onBus("lets go of the bus at an abort, and goes on listening", (talk, bench) => {
    talk.master.start(ADDRESS, undefined, 1);
    talk.expect("readAddressed");
    assertEqual(bench.level(pins.scl), false, "the clock, while the master waits");
    talk.port.abort();
    talk.expectOnBus("R80 255 stop");
    talk.master.start(ADDRESS, [9], 0);
    assertElements(talk.receive(4), [9], "written");
  });
}
