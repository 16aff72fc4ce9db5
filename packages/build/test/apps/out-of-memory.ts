const blocks: Uint8Array[] = [];

console.log("before");
while (blocks.length < 10_000) blocks.push(new Uint8Array(256));
console.log(blocks[0].length);
