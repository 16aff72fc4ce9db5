import { board } from "@solder-os/board";
import { EthernetInterface, openMdns, openTcp } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { beLamp } from "./lamp.js";

const random = board.random();
const network = new EthernetInterface(
  new IpStack({ random: (bytes) => random.fill(bytes) }),
  board.ethernet(),
);
await network.connect();
await beLamp(await openMdns(network, { hostname: "lamp" }));
const socket = await openTcp(network, { host: "printer.local", port: 13 });
console.log(`reached ${socket.peerAddress.address}`);
