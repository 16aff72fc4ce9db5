import deepmerge from "deepmerge";

console.log(
  JSON.stringify(deepmerge({ radio: { channel: 11 }, pins: [1] }, { radio: { power: 4 }, pins: [2] })),
);
