console.log(Buffer.from("text")); // refused: Uint8Array
