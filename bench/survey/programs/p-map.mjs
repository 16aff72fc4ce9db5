import pMap from "p-map";

console.log((await pMap([1, 2, 3], async (value) => value * 2, { concurrency: 2 })).join());
