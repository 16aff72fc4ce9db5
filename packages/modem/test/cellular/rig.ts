// A scripted PPP peer, with framing of its own, and a modem on virtual time.
import { Duplex } from "node:stream";
import { CellularInterface } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { SimulatedNetwork } from "@solder-os/netstack/sim";
import { CellularModem, Ppp } from "../../src/index.js";
import { CellularModel } from "../../src/sim/index.js";
import { Outbox } from "../../src/sim/outbox.js";

export const [IP, IPCP, LCP, PAP, CHAP] = [0x21, 0x8021, 0xc021, 0xc023, 0xc223];

export function streamOn(duplex) {
  const outbox = new Outbox();
  duplex.on("data", (bytes) => outbox.put(bytes)).on("close", () => outbox.close());
  return {
    read: (buffer, { signal }) => outbox.read(buffer, signal),
    write: async (bytes) => void duplex.write(Buffer.from(bytes)),
  };
}

export function fcsOf(bytes) {
  let fcs = 0xffff;
  for (const byte of bytes) {
    fcs ^= byte;
    for (let bit = 0; bit < 8; bit++) fcs = fcs & 1 ? (fcs >> 1) ^ 0x8408 : fcs >> 1;
  }
  return fcs ^ 0xffff;
}

/** It leaves control characters bare in IP packets, as we ask. */
export function frameOf(protocol, payload) {
  const bytes = [0xff, 3, protocol >> 8, protocol & 0xff, ...payload];
  const fcs = fcsOf(bytes);
  const isSpecial = (byte) => byte === 0x7d || byte === 0x7e || (byte < 0x20 && protocol !== IP);
  const escaped = [...bytes, fcs & 0xff, fcs >> 8].flatMap((byte) =>
    isSpecial(byte) ? [0x7d, byte ^ 0x20] : byte,
  );
  return Buffer.from([0x7e, ...escaped, 0x7e]);
}

const ADDRESSES = [3, 6, 10, 0, 0, 2, 129, 6, 10, 0, 0, 53, 131, 6, 10, 0, 0, 54];

export class Peer extends Duplex {
  packets = [];
  isMute = false;
  /** Sees each packet first. If it gives true, the packet gets no other answer. */
  intercept = () => false;
  #bytes = [];

  constructor(lcpOptions = []) {
    super();
    this.lcpOptions = lcpOptions;
  }

  send(protocol, code, id, data = []) {
    this.push(frameOf(protocol, [code, id, (data.length + 4) >> 8, (data.length + 4) & 0xff, ...data]));
  }

  seen(protocol, code) {
    return this.packets.filter((packet) => packet.protocol === protocol && packet.code === code);
  }

  _read() {}

  _write(chunk, _encoding, done) {
    for (const byte of chunk) {
      if (byte === 0x7e) this.#take(this.#bytes.splice(0));
      else this.#bytes.push(byte);
    }
    done();
  }

  #take(raw) {
    const bytes = raw.flatMap((byte, at) => (byte === 0x7d ? [] : raw[at - 1] === 0x7d ? byte ^ 0x20 : byte));
    if (bytes.length < 8 || this.isMute) return;
    const [protocol, code, id, data] = [(bytes[2] << 8) | bytes[3], bytes[4], bytes[5], bytes.slice(8, -2)];
    this.packets.push({ protocol, code, id, data });
    if (this.intercept({ protocol, code, id, data })) return;
    if (protocol !== LCP && protocol !== IPCP) return;
    if (code === 1 && protocol === IPCP && data[2] === 0) this.send(IPCP, 3, id, ADDRESSES);
    else if (code === 1) {
      this.send(protocol, 1, 7, protocol === LCP ? this.lcpOptions : []);
      this.send(protocol, 2, id, data);
    } else if (code === 9) this.send(LCP, 10, id, [0, 0, 0, 0]);
    else if (code === 5) this.send(protocol, 6, id);
  }
}

export function pppRig(options, peer = new Peer(), extras = {}) {
  const time = new SimulatedNetwork();
  const ppp = new Ppp({ ...streamOn(peer), ...extras }, { clock: time.clock, ...options });
  return { time, peer, ppp };
}

export function cellularRig({ model: modelOptions, modem: modemOptions, ...options } = {}) {
  const time = new SimulatedNetwork();
  const { clock } = time;
  const peers = [];
  const answer = () => peers[peers.push(new Peer()) - 1];
  const model = new CellularModel({ clock, answer, ...modelOptions });
  const dispatcher = {
    createTask(callback) {
      const alarm = clock.createAlarm(callback);
      return { post: () => alarm.set(0), cancel: alarm.cancel };
    },
  };
  const newModem = () =>
    new CellularModem(model, { clock, dispatcher, power: model, ...modemOptions?.(model) });
  const modem = newModem();
  const cellular = new CellularInterface(new IpStack(time), modem, options);
  const pinsSent = () => model.commands.filter((command) => command.startsWith("AT+CPIN="));
  return {
    time,
    model,
    modem,
    newModem,
    cellular,
    peers,
    pinsSent,
    connect: () => time.run(cellular.connect()),
  };
}
