// What must hold in Node and as firmware, against the servers of servers.js.
import { TlsSocket } from "@solder-os/netsocket";
import { assertEqual, test } from "@solder-os/testing";
import { mbedTls, tlsMemory } from "@solder-os/tls";

const PATIENT = { timeout: 120_000 };

async function textOf(socket) {
  let text = "";
  for await (const chunk of socket.chunks()) text += new TextDecoder().decode(chunk);
  return text;
}

/** `getRig` gives the `network`, its `version` of TLS, and what `startPeers` gave. */
export function layerCases(getRig) {
  const layer = (options = {}) => {
    const { root, version, nowMs } = getRig();
    return mbedTls({ roots: root, version, now: () => nowMs, ...options });
  };

  async function talk(service, options, action = textOf) {
    const { network, ports } = getRig();
    using socket = new TlsSocket(network, { tls: layer(), ...options });
    socket.timeout = PATIENT.timeout;
    await socket.connect({ host: "echo.test", port: ports[service] });
    return await action(socket);
  }

  async function echoed(socket) {
    await socket.send("hello");
    return await socket.receive(new Uint8Array(9));
  }

  function refuses(title, service, getOptions, code, ...causes) {
    test(`refuses ${title}`, async () => {
      const error = await talk(service, getOptions(), service === "shared" ? echoed : textOf).then(
        () => ({ code: "OK", message: "" }),
        (error) => error,
      );
      const isNamed = causes.some((cause) => error.message.includes(cause));
      assertEqual(isNamed, true, `that "${error.message}" names the cause`);
      assertEqual(error.code, code, "the code");
    });
  }

  const none = () => ({});
  const over = (options) => () => ({ tls: layer(options) });
  refuses("a wrong name", "echo", () => ({ serverName: "other.test" }), "AUTH_FAILURE", "for another name");
  refuses("an expired certificate", "expired", none, "AUTH_FAILURE", "has expired");
  refuses(
    "a certificate before its time",
    "echo",
    over({ now: () => 1_740_000_000_000 }),
    "AUTH_FAILURE",
    "not valid yet",
  );
  refuses("a self-signed certificate", "selfSigned", none, "AUTH_FAILURE", "known root");
  refuses("another root's chain", "rsa", none, "AUTH_FAILURE", "known root");
  refuses("an altered record", "altering", none, "AUTH_FAILURE", "altered");
  refuses("a cut stream", "cutting", none, "CONNECTION_LOST", "was cut");
  refuses("to connect with no date", "echo", over({ now: () => 60_000 }), "AUTH_FAILURE", "call syncTime");
  refuses("to connect with no roots", "echo", over({ roots: [] }), "AUTH_FAILURE", "no root is trusted");
  refuses("a random source that fails", "echo", over({ random: () => -5 }), "DEVICE_ERROR", "`random`");
  refuses(
    "a random source that is stuck",
    "echo",
    over({ random: (bytes) => bytes.fill(255) }),
    "DEVICE_ERROR",
    "`random`",
  );
  refuses(
    "a name that C would cut short",
    "echo",
    () => ({ serverName: "echo.test\0.other" }),
    "PARAMETER",
    "NUL",
  );
  refuses(
    "to go on without the certificate that the server wants",
    "guarded",
    none,
    "AUTH_FAILURE",
    "client certificate",
  );
  refuses(
    "a wrong pre-shared key",
    "shared",
    over({ preSharedKey: { identity: "device", key: new Uint8Array(16) } }),
    "AUTH_FAILURE",
    "key",
  );
  refuses(
    "a server that has a certificate in place of the pre-shared key",
    "echo",
    over({ preSharedKey: { identity: "device", key: new Uint8Array(16) } }),
    "AUTH_FAILURE",
    "did not take the pre-shared key",
    "shares no cipher",
  );

  test("takes the stream that the relays spoil, when it is whole", async () => {
    assertEqual((await talk("greeter", {})).length, 5000, "the length");
  });

  test("takes a chain of RSA-4096, P-384 and RSA-2048", async () => {
    assertEqual(await talk("rsa", { rootCertificates: getRig().rsaRoot }, echoed), 5, "the bytes echoed");
  });

  test("takes any certificate, and no date, only when told to", async () => {
    const options = { tls: layer({ now: () => 0 }), dangerouslySkipVerification: true };
    assertEqual(await talk("selfSigned", options, echoed), 5, "the bytes echoed");
  });

  test("agrees on the version and an ALPN protocol", async () => {
    const info = await talk("describing", { alpn: ["h2", "mqtt"] }, async (socket) => socket.info);
    assertEqual(`${info.version} ${info.alpnProtocol}`, `TLSv${getRig().version} mqtt`, "what was agreed");
  });

  test("shows the socket's certificate, or the layer's, whose key it then zeroes", async () => {
    const { client } = getRig();
    const own = { clientCertificate: client.cert, clientKey: client.key };
    assertEqual(await talk("guarded", own), "echo.test false client", "what the server saw");
    const key = new TextEncoder().encode(client.key);
    const tls = layer({ identity: { certificates: client.cert, key: () => key } });
    assertEqual(await talk("guarded", { tls }), "echo.test false client", "what the server saw");
    assertEqual(
      key.some((byte) => byte !== 0),
      false,
      "that a byte of the key is left",
    );
  });

  test("connects by a pre-shared key, with no date", async () => {
    const tls = layer({
      preSharedKey: { identity: "device", key: new Uint8Array(16).fill(7) },
      now: () => 0,
    });
    assertEqual(await talk("shared", { tls }, echoed), 5, "the bytes echoed");
  });

  test("resumes a session, but not one that was made with no checks", async () => {
    const tls = layer();
    const seen = [await talk("describing", { tls, dangerouslySkipVerification: true })];
    for (let count = 0; count < 3; count++) seen.push(await talk("describing", { tls }));
    assertEqual(seen.map((text) => text.split(" ")[1]).join(), "false,false,true,true", "which were resumed");
  });

  test("checks the certificate again after a day", async () => {
    let { nowMs } = getRig();
    const tls = layer({ now: () => nowMs });
    await talk("describing", { tls });
    nowMs += 4000 * 86_400_000;
    const outcome = await talk("describing", { tls }).catch((error) => error.message);
    assertEqual(outcome.includes("has expired"), true, `that "${outcome}" is a refusal`);
  });

  test("holds no more of C's memory after connections that fail and succeed", async () => {
    const before = tlsMemory().bytes;
    for (const service of ["describing", "expired", "cutting", "guarded"])
      await talk(service, {}).catch(() => "");
    assertEqual(tlsMemory().bytes, before, "the bytes in use");
  });
}
