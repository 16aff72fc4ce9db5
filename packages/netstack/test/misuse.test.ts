import { EthernetInterface } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { IpStack } from "../src/index.js";
import { SimulatedNetwork } from "../src/sim/index.js";
import { addHost } from "./hosts.js";

const network = new SimulatedNetwork();
const { random } = network;

test.each([
  ["a clock", () => new IpStack({ clock: null, random })],
  ["a clock", () => new IpStack({ clock: Date, random })],
  ["an EmacPort", () => new EthernetInterface(new IpStack(network), undefined)],
  ["an EmacPort", () => new EthernetInterface(new IpStack(network), network.attach)],
  ["a PointToPointPort", () => new IpStack(network).addPointToPoint(undefined)],
])("what is not %s is refused by name", (words, make) => {
  expect(make).toThrow(
    expect.objectContaining({ code: "PARAMETER", message: expect.stringContaining(words) }),
  );
});

test.each([
  ["10.0.0.255", "255.255.255.0", "0.0.0.0", false],
  ["10.0.0.0", "255.255.255.0", "0.0.0.0", false],
  ["10.0.0.1", "255.255.255.0", "10.0.0.255", false],
  ["10.0.0.255", "255.255.254.0", "10.0.1.0", true],
  ["10.0.0.255", "255.255.255.254", "10.0.0.254", true],
  ["10.0.0.0", "255.255.255.255", "192.0.2.1", true],
])("%s with netmask %s and gateway %s is taken: %s", (address, netmask, gateway, isTaken) => {
  const set = () => addHost(network).ethernet.setAddress({ address, netmask, gateway });
  if (isTaken) expect(set).not.toThrow();
  else expect(set).toThrow("host's address");
});
