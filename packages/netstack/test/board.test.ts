import { Status } from "@solder-os/hal";
import { EthernetInterface, TcpSocket } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { createBoard, createModel } from "../../targets-stm32/src/sim/nucleo-f429zi.js";
import { IpStack } from "../src/index.js";
import { listenOn, noise, transfer } from "./hosts.js";

/** A controller at the switch's end of the cable. */
function farEndOf(cable, clock) {
  const frames = [];
  let handler = () => {};
  const alarm = clock.createAlarm(() => handler());
  cable.onFrame = (frame) => {
    frames.push(frame);
    alarm.set(0);
  };
  return {
    macAddress: Uint8Array.of(2, 0, 0, 0, 0, 2),
    isLinkUp: true,
    setHandler: (next) => {
      handler = next;
    },
    powerUp: () => Status.ok,
    setMembership() {},
    send(frame, length) {
      cable.send(frame.subarray(0, length));
      return Status.ok;
    },
    receive(buffer) {
      if (frames.length === 0) return Status.wouldBlock;
      buffer.set(frames[0]);
      return frames.shift().length;
    },
  };
}

test("on the model of nucleo-f429zi, a stream in each direction lives through a pulled cable", async () => {
  const machine = createModel();
  const board = createBoard(machine.bus, machine.core);
  const { clock } = board;
  const random = board.random();
  const [near, far] = [board.ethernet(), farEndOf(machine.ethernet, clock)].map((emac, index) => {
    const sizes = { tcpSendBytes: 20_000, tcpReceiveBytes: 20_000 };
    const stack = new IpStack({ clock, random: (bytes) => random.fill(bytes), ...sizes });
    const ethernet = new EthernetInterface(stack, emac);
    ethernet.setAddress({ address: `10.0.0.${index + 1}`, netmask: "255.255.255.0", gateway: "0.0.0.0" });
    return ethernet;
  });
  const states = [];
  near.onChange((state) => states.push(state));
  const [there, back] = [noise(200_000, 1), noise(200_000, 2)];

  const received = await machine.run(async () => {
    await Promise.all([near.connect(), far.connect()]);
    const [listener, client] = [await listenOn({ ethernet: near }, 7), new TcpSocket(far)];
    const [server] = await Promise.all([listener.accept(), client.connect({ host: "10.0.0.1", port: 7 })]);
    setTimeout(() => machine.ethernet.setPlugged(false), 5);
    setTimeout(() => machine.ethernet.setPlugged(true), 5000);
    return Promise.all([transfer(client, server, there), transfer(server, client, back)]);
  });
  expect([received[0].equals(there), received[1].equals(back)]).toEqual([true, true]);
  expect(states).toEqual(["connecting", "local", "connecting", "local"]);
});
