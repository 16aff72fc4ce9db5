console.log(new Map([[1, 2]]).keys().toArray()); // refused: toArray
