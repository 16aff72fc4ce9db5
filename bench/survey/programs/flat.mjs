import { flatten, unflatten } from "flat";

const flat = flatten({ radio: { channel: 11, pins: [1, 2] } });
console.log(JSON.stringify(flat), JSON.stringify(unflatten(flat)));
