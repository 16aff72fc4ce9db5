// The peer's encoder alone, as firmware, for its size.
import generate from "mqtt-packet/generate.js";

console.log(generate({ cmd: "publish", topic: "a", payload: "b" }, { protocolVersion: 5 }).length);
