import Queue from "yocto-queue";

const queue = new Queue();
for (const value of [1, 2, 3]) queue.enqueue(value);
console.log(queue.dequeue(), queue.size, [...queue].join());
