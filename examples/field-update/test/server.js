// Serves the current folder over HTTPS, with ranges. It breaks the first download of each image in the middle.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:https";
import { basename } from "node:path";

const broken = new Set();
const identity = { key: readFileSync("server.key"), cert: readFileSync("server.pem") };

createServer(identity, (request, response) => {
  const name = basename(request.url);
  if (!existsSync(name)) return response.writeHead(404).end();
  const whole = readFileSync(name);
  const offset = Number(/\d+/.exec(request.headers.range ?? "0")[0]);
  const rest = whole.subarray(offset);
  const range = { "content-range": `bytes ${offset}-${whole.length - 1}/${whole.length}` };
  response.writeHead(offset > 0 ? 206 : 200, { "content-length": rest.length, ...(offset > 0 && range) });
  if (!name.endsWith(".bin")) return response.end(rest);
  console.log(`${name} from ${offset}`);
  if (broken.has(name)) return response.end(rest);
  broken.add(name);
  response.write(rest.subarray(0, rest.length / 2), () => response.socket.end());
}).listen(443, () => console.log("ready"));
