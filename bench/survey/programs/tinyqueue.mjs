import TinyQueue from "tinyqueue";

const queue = new TinyQueue([7, 5, 10]);
queue.push(1);
console.log(queue.pop(), queue.pop(), queue.peek(), queue.length);
