import merge from "lodash.merge";

console.log(
  JSON.stringify(merge({ radio: { channel: 11 }, pins: [1] }, { radio: { power: 4 }, pins: [2, 3] })),
);
