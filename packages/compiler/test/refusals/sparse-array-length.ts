console.log(new Array(4_000_000_000).length); // refused: dense
