/** Advertises a lamp and finds a printer, and says goodbye when that does. */
export async function beLamp(mdns) {
  const [{ address }] = await mdns.lookup("printer.local", { family: 4, timeout: 60_000 });
  console.log(`printer.local is ${address}`);
  const taken = await mdns.advertise({ name: "Büro printer", type: "_ipp._tcp", port: 1 });
  console.log(`got ${taken.name}`);
  taken.close();
  await mdns.advertise({ name: "Hall lamp", type: "_http._tcp", port: 8080, txt: { path: "/lamp" } });
  mdns.browse("_ipp._tcp", {
    onFound: ({ name, host, port, txt }) => console.log(`found ${name}, ${host}:${port}, ${txt.get("rp")}`),
    onLost({ name }) {
      console.log(`lost ${name}`);
      if (name === "Büro printer") mdns.close();
    },
  });
}
