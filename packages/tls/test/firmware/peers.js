// Runs in the namespace, with a folder as its own. Arguments: the address, "Node" or "OpenSSL", and a version of TLS.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { Servers, startPeers } from "../servers.js";

const [address, peer, version] = process.argv.slice(2);
const servers = new Servers(address);
const setup = await startPeers(servers, ".");

/** In front of inetd's services. */
function startStunnel() {
  const services = Object.entries({ echo: 7, discard: 9, daytime: 13 });
  const sections = services.map(
    ([name, port]) => `[${name}]\naccept = ${2000 + port}\nconnect = ${address}:${port}`,
  );
  const head = [
    "foreground = quiet",
    "syslog = no",
    "cert = server.pem",
    "key = server.key",
    "socket = l:TCP_NODELAY=1",
  ];
  writeFileSync("stunnel.conf", [...head, ...sections].join("\n"));
  spawn("stunnel", ["stunnel.conf"], { stdio: "inherit" });
  return Object.fromEntries(services.map(([name, port]) => [name, 2000 + port]));
}

const planPorts = peer === "Node" ? setup.ports : startStunnel();
const text = JSON.stringify({ ...setup, version, planPorts, hasLayerCases: peer === "Node" });
await servers.listen(
  createServer((socket) => socket.end(text)),
  1000,
);
console.error("ready");
