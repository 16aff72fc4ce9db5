import PQueue from "p-queue";

const queue = new PQueue({ concurrency: 1 });
for (const priority of [0, 1, 2]) queue.add(async () => console.log(priority), { priority });
await queue.onIdle();
console.log(queue.size);
