console.log(10n); // refused: BigInt
