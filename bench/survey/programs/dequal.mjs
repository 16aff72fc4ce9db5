import { dequal } from "dequal";

console.log(dequal({ a: [1, new Set([2])] }, { a: [1, new Set([2])] }), dequal({ a: 1 }, { a: 2 }));
