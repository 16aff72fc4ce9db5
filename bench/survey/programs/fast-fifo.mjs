import FIFO from "fast-fifo";

const queue = new FIFO();
for (let value = 0; value < 40; value++) queue.push(value);
console.log(queue.shift(), queue.shift(), queue.length);
