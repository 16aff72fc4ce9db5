// A client's and a server's interface on virtual time, for the tests of protocols above TCP.
import { EthernetInterface, openTcp, TcpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { SimulatedNetwork } from "@solder-os/netstack/sim";

const PORT = 80;

export async function twoHosts() {
  const network = new SimulatedNetwork({ seed: 1 });
  const { clock } = network;
  const hosts = [];
  for (const address of ["10.0.0.1", "10.0.0.2"]) {
    const stack = new IpStack({ clock, random: network.random, tcpConnections: 16 });
    const host = new EthernetInterface(stack, network.attach(), { clock });
    host.setAddress({ address, netmask: "255.255.255.0", gateway: "0.0.0.0" });
    await network.run(host.connect());
    hosts.push(host);
  }
  const listener = new TcpSocket(hosts[1]);
  await network.run(listener.bind(PORT).then(() => listener.listen()));
  return {
    network,
    clock,
    listener,
    open: (options) => openTcp(hosts[0], { host: "10.0.0.2", port: PORT }, options),
    pause: (ms) => new Promise((resolve) => clock.createAlarm(resolve).set(clock.nowUs() + ms * 1000)),
  };
}
