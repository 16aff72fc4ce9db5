// Runs in the namespace. With no arguments it is a server. With an address and a count, it is ten clients.
import { createServer } from "node:http";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";

const [address, total] = process.argv.slice(2);

function serve(request, response) {
  if (request.url === "/old") response.writeHead(301, { location: "big" }).end("moved");
  else if (request.url === "/big") response.write(Buffer.alloc(200_000), () => response.end());
  else request.pipe(response);
}

/** Gives the response's status. A number among the pieces is a pause. */
async function sendRaw(...pieces) {
  const socket = connect({ host: address, port: 80, noDelay: true });
  const chunks = socket.toArray();
  for (const piece of pieces) await (typeof piece === "number" ? setTimeout(piece) : socket.write(piece));
  return `${Buffer.concat(await chunks)}`.slice(9, 12);
}

async function fetchText(path, init) {
  const response = await fetch(`http://${address}${path}`, init);
  return response.text();
}

const END = "Host: a\r\nConnection: close\r\n\r\n";

/** Gives the kind of request, what came, and what was due. */
async function ask(number) {
  if (number % 500 === 7) return ["stalled", await sendRaw("GET / HT"), "408"];
  if (number % 50 === 1) return ["slow", await sendRaw("GET / HT", 100, "TP/1.1\r\n", 100, END), "200"];
  if (number % 50 === 2)
    return ["long line", await sendRaw(`GET /${"a".repeat(5000)} HTTP/1.1\r\n${END}`), "414"];
  if (number % 50 === 3)
    return [
      "long body",
      await sendRaw(`PUT / HTTP/1.1\r\nContent-Length: 5000\r\n${END}`, "a".repeat(5000)),
      "413",
    ];
  if (number % 50 === 4) return ["malformed", await sendRaw(`GET / HTTP/1.1\r\nno colon\r\n${END}`), "400"];
  if (number % 5 === 0) return ["chunked", await fetchText("/count"), "1 2 3 4 5 "];
  return [
    "plain",
    await fetchText(`/${number}`, { method: "POST", body: `é${number}` }),
    `POST /${number} é${number}`,
  ];
}

async function crowd(last) {
  const tally = {};
  let next = 0;
  async function client() {
    while (next < last) {
      const [kind, got, due] = await ask(next++);
      const key = got === due ? kind : `${kind} gave ${got}`;
      tally[key] = (tally[key] ?? 0) + 1;
    }
  }
  await Promise.all(Array.from({ length: 10 }, client));
  return tally;
}

if (address === undefined) createServer(serve).listen(80, () => console.log("ready"));
else console.log(JSON.stringify(await crowd(Number(total))));
