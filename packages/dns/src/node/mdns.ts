import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { BlockList } from "node:net";
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";
import type { MdnsListener, MdnsTransport } from "@solder-os/dns-port";
import { badArgument, quote } from "../error.js";
import { MDNS_PORT } from "../mdns/link.js";
import { Mdns, type MdnsOptions } from "../mdns/mdns.js";

const GROUP = "224.0.0.251";

export interface NodeMdnsOptions extends Omit<MdnsOptions, "transport"> {
  /** Such as "eth0". Defaults to the first that has an IPv4 address, but for loopback. */
  readonly interfaceName?: string;
}

function findInterface(name: string | undefined): NetworkInterfaceInfo[] {
  for (const [own, addresses = []] of Object.entries(networkInterfaces())) {
    const ipv4 = addresses.find(({ family }) => family === "IPv4");
    if (ipv4 !== undefined && (name === undefined ? !ipv4.internal : name === own))
      return [ipv4, ...addresses.filter((other) => other !== ipv4)];
  }
  throw badArgument(
    `there is no interface ${name === undefined ? "" : `${quote(name)} `}with an IPv4 address`,
  );
}

async function openTransport(interfaceName: string | undefined): Promise<MdnsTransport> {
  const own = findInterface(interfaceName);
  const [{ address, cidr }] = own;
  const subnet = new BlockList();
  subnet.addSubnet(address, Number(cidr?.split("/")[1] ?? 32));
  subnet.addSubnet("169.254.0.0", 16);
  const socket = createSocket({ type: "udp4", reuseAddr: true });
  try {
    await once(socket.bind(MDNS_PORT), "listening");
    socket.addMembership(GROUP, address);
    socket.setMulticastInterface(address);
    socket.setMulticastTTL(255);
    socket.setTTL(255);
  } catch (error) {
    socket.close();
    throw error;
  }
  let listener: MdnsListener | undefined;
  let lastSend: Promise<unknown> = Promise.resolve();
  socket.on("error", () => {});
  socket.on("message", (message, from) => subnet.check(from.address) && listener?.onMessage(message, from));
  return {
    addresses: own.map((each) => each.address),
    setListener(given) {
      listener = given;
    },
    randomId: () => randomInt(0x1_0000),
    send(message, to = { address: GROUP, port: MDNS_PORT }) {
      if (to.port !== 0) lastSend = new Promise((sent) => socket.send(message, to.port, to.address, sent));
    },
    close() {
      listener = undefined;
      void lastSend.then(() => socket.close());
    },
  };
}

/** mDNS on one of this computer's interfaces, with the addresses that it now has. It shares the port with the system's own. */
export async function createMdns({ interfaceName, ...options }: NodeMdnsOptions = {}): Promise<Mdns> {
  const transport = await openTransport(interfaceName);
  try {
    return new Mdns({ ...options, transport });
  } catch (error) {
    transport.close();
    throw error;
  }
}
