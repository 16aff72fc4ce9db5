// Fetches from the host, and then serves it.
import { board } from "@solder-os/board";
import { heapStatistics } from "@solder-os/board/system";
import { HttpClient, HttpResponse, HttpServer } from "@solder-os/http";
import { EthernetInterface, openTcp, TcpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";

const random = board.random();
const pools = { tcpConnections: 10, tcpSendBytes: 1460, tcpReceiveBytes: 1460 };
const network = new EthernetInterface(
  new IpStack({ random: (bytes) => random.fill(bytes), ...pools }),
  board.ethernet(),
);
await network.connect();

async function* count(last) {
  for (let number = 1; number <= last; number++) yield `${number} `;
}

{
  using client = new HttpClient({ http: (origin, options) => openTcp(network, origin, options) });
  const response = await client.fetch("http://echo.test/old");
  let length = 0;
  for await (const part of response.body) length += part.length;
  const echoed = await client.fetch("http://echo.test/echo", { method: "PUT", body: count(3) });
  console.log(`${response.status} ${response.url} ${length}, ${await echoed.text()}`);
}

async function answer(request) {
  if (request.path === "/heap") return HttpResponse.json(heapStatistics().live);
  if (request.path === "/count") return new HttpResponse(count(5));
  return new HttpResponse(`${request.method} ${request.url} ${await request.text()}`);
}

const listener = new TcpSocket(network);
await listener.bind(80);
await listener.listen();
console.log(`Serving on ${network.settings.address}`);
await new HttpServer(answer, { maximumBodyBytes: 1024, headTimeoutMs: 4000 }).serve(listener);
