console.log(new BigInt64Array(2).length); // refused: BigInt64Array
