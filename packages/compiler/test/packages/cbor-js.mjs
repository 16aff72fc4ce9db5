import CBOR from "cbor-js";

const report = { id: 7, name: "nœud", readings: [21.5, -3, 70000, 2 ** 40], ok: true, fault: null };
const message = CBOR.encode(report);
console.log(new Uint8Array(message).join());
console.log(JSON.stringify(CBOR.decode(message)));
console.log(CBOR.decode(Uint8Array.of(0xf9, 0x3e, 0x00).buffer));
