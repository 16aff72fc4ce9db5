// Prints how joining and healing grow with the mesh, in virtual time.
import { borderRouter } from "../dist/index.js";
import { SimulatedMesh } from "../dist/sim/index.js";
import { depthOf, placeNodes, runField } from "./field.js";

function spread(values) {
  const sorted = values.toSorted((left, right) => left - right);
  return `${sorted[sorted.length >> 1].toFixed(0)} (${sorted.at(-1).toFixed(0)})`;
}

const rows = {};
for (const [count, columns, seeds, air] of [
  [50, 7, 20, "independent"],
  [50, 7, 20, "fading"],
  [50, 7, 20, "interfering"],
  [250, 16, 5, "independent"],
]) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const places = placeNodes(count, columns, seed);
    const { network, root, survivors, ...figures } = await runField(
      { SimulatedMesh, borderRouter },
      { places, seed, air },
    );
    runs.push({ ...figures, depth: depthOf(places) });
  }
  const of = (name) => runs.map((run) => run[name]);
  const sum = (name) => of(name).reduce((total, value) => total + value);
  const percent = (share) => `${(100 * share).toFixed(2)}%`;
  rows[`${count} nodes, ${air}`] = {
    seeds,
    "fewest hops": spread(of("depth")),
    "hops taken": spread(of("hops")),
    "s to join": spread(of("joinSeconds")),
    orphans: spread(of("orphans")),
    "s to heal": spread(of("healSeconds")),
    delivered: `${percent(sum("delivered") / sum("taken"))} (${percent(Math.min(...runs.map((run) => run.delivered / run.taken)))})`,
  };
}
console.log("The median, or for delivery the total, and in brackets the worst");
console.table(rows);
