import pLimit from "p-limit";

const limit = pLimit(2);
const results = await Promise.all([1, 2, 3].map((value) => limit(async () => value * 2)));
console.log(results.join(), limit.pendingCount);
