import _ from "lodash";

console.log(JSON.stringify(_.chunk([1, 2, 3, 4, 5], 2)), _.get({ a: { b: 7 } }, "a.b"));
