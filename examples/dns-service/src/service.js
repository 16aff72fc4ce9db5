// GET /example.com answers with that name's addresses. The arguments are name servers, in place of the system's.
import { createServer } from "node:http";
import { DnsError } from "@solder-os/dns";
import { createResolver } from "@solder-os/dns/node";

/** @type {Record<string, number | undefined>} */
const STATUSES = { INVALID_NAME: 400, NO_SUCH_NAME: 404, NO_DATA: 404, TIMED_OUT: 504 };

const servers = process.argv.slice(2);
const resolver = createResolver(servers.length > 0 ? { servers } : {});

const service = createServer(async (request, response) => {
  const name = request.url?.slice(1) ?? "";
  response.setHeader("content-type", "application/json");
  try {
    response.end(JSON.stringify(await resolver.lookup(name, { timeout: 3000 })));
  } catch (error) {
    if (!(error instanceof DnsError)) throw error;
    response.statusCode = STATUSES[error.code] ?? 502;
    response.end(JSON.stringify({ error: error.message }));
  }
});

service.listen(Number(process.env.PORT ?? 8053), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (service.address());
  console.log(`Listening on http://127.0.0.1:${port}/`);
});
