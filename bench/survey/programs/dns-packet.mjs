import dnsPacket from "dns-packet";

const bytes = dnsPacket.encode({ type: "query", id: 1, questions: [{ type: "A", name: "node.example" }] });
console.log(bytes.toString("hex"), dnsPacket.decode(bytes).questions[0].name);
