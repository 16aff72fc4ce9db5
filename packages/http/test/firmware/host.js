// Runs in the namespace. With no arguments it is a server. With an address and a count, it is ten clients.
import { once } from "node:events";
import { Agent, createServer, request } from "node:http";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";

const [address, total] = process.argv.slice(2);

function serve(incoming, response) {
  if (incoming.url === "/old") response.writeHead(301, { location: "big" }).end("moved");
  else if (incoming.url === "/big") response.write(Buffer.alloc(200_000), () => response.end());
  else incoming.pipe(response);
}

/** Gives the response's status. A number among the pieces is a pause. */
async function sendRaw(agent, ...pieces) {
  agent.destroy();
  const socket = connect({ host: address, port: 80, noDelay: true });
  const chunks = socket.toArray();
  for (const piece of pieces) await (typeof piece === "number" ? setTimeout(piece) : socket.write(piece));
  return `${Buffer.concat(await chunks)}`.slice(9, 12);
}

async function fetchText(agent, path, { method, body } = {}) {
  const [response] = await once(request(`http://${address}${path}`, { agent, method }).end(body), "response");
  return `${Buffer.concat(await response.toArray())}`;
}

const END = "Host: a\r\nConnection: close\r\n\r\n";

/** Gives the kind of request, what came, and what was due. */
async function ask(agent, number) {
  if (number % 500 === 7) return ["stalled", await sendRaw(agent, "GET / HT"), "408"];
  if (number % 50 === 1)
    return ["slow", await sendRaw(agent, "GET / HT", 100, "TP/1.1\r\n", 100, END), "200"];
  if (number % 50 === 2)
    return ["long line", await sendRaw(agent, `GET /${"a".repeat(5000)} HTTP/1.1\r\n${END}`), "414"];
  if (number % 50 === 3)
    return [
      "long body",
      await sendRaw(agent, `PUT / HTTP/1.1\r\nContent-Length: 5000\r\n${END}`, "a".repeat(5000)),
      "413",
    ];
  if (number % 50 === 4)
    return ["malformed", await sendRaw(agent, `GET / HTTP/1.1\r\nno colon\r\n${END}`), "400"];
  if (number % 5 === 0) return ["chunked", await fetchText(agent, "/count"), "1 2 3 4 5 "];
  return [
    "plain",
    await fetchText(agent, `/${number}`, { method: "POST", body: `é${number}` }),
    `POST /${number} é${number}`,
  ];
}

async function crowd(last) {
  const tally = {};
  let next = 0;
  /** Each has one connection at a time, which it keeps between plain requests. */
  async function client() {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    while (next < last) {
      const [kind, got, due] = await ask(agent, next++);
      const key = got === due ? kind : `${kind} gave ${got}`;
      tally[key] = (tally[key] ?? 0) + 1;
    }
    agent.destroy();
  }
  await Promise.all(Array.from({ length: 10 }, client));
  return tally;
}

if (address === undefined) createServer(serve).listen(80, () => console.log("ready"));
else console.log(JSON.stringify(await crowd(Number(total))));
