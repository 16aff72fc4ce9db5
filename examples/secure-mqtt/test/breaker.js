// Runs in the namespace. It passes port 8883 on to 8884, and breaks as many connections as its argument says: some within
// the handshake, and the rest at any byte after it, in either direction, by a reset or by an end.
import { connect, createServer } from "node:net";

const HANDSHAKE_BYTES = 3000;
let left = Number(process.argv[2]);
let seed = 1;

function draw(below) {
  seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
  return (seed >>> 8) % below;
}

createServer({ noDelay: true }, (device) => {
  const broker = connect({ host: "127.0.0.1", port: 8884, noDelay: true });
  let budget = left === 0 ? Infinity : left % 8 === 0 ? draw(1000) : HANDSHAKE_BYTES + draw(1000);
  for (const [from, to] of [
    [device, broker],
    [broker, device],
  ]) {
    from.on("error", () => {}).on("close", () => to.end());
    from.on("data", (bytes) => {
      if (budget < 0) return;
      to.write(bytes.subarray(0, budget));
      budget -= bytes.length;
      if (budget >= 0) return;
      broker.end();
      if (draw(2) === 0) device.resetAndDestroy();
      else device.end();
      console.log(`${--left} left`);
    });
  }
}).listen(8883, () => console.log("ready"));
