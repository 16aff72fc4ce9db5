// bonjour-service advertises a printer, and tells of the lamps that come and go.
import { Bonjour } from "bonjour-service";

const bonjour = new Bonjour({ interface: "192.0.2.1", bind: "0.0.0.0" });
const printer = bonjour.publish({
  name: "Büro printer",
  type: "ipp",
  host: "printer.local",
  port: 631,
  txt: { rp: "queue" },
  disableIPv6: true,
});
printer.on("up", () => console.log("ready"));
const browser = bonjour.find({ type: "http" });
browser.on("up", ({ name, host, port, addresses, txt }) =>
  console.log(`up: ${name}, ${host}:${port}, ${addresses[0]}, ${txt.path}`),
);
browser.on("down", ({ name }) => console.log(`down: ${name}`));
process.stdin.on("data", () => printer.stop());
