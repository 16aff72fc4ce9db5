import qs from "qs";

console.log(JSON.stringify(qs.parse("a[b]=1&c=2&c=3")), qs.stringify({ led: "on off", pins: [1, 2] }));
