console.log(new ArrayBuffer(1, { maxByteLength: 8 }).byteLength); // refused: resizable
