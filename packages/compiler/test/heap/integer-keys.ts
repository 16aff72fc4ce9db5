const COUNT = 256;
const before = __native.heapStatistics().live;
const names = {};
for (let code = 0; code < COUNT; code++) names[code] = code % 2 === 0 ? "even" : "odd";
const bytes = __native.heapStatistics().live - before;
console.log(Math.round(bytes / COUNT), names[COUNT - 1]);
