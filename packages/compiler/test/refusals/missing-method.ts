console.log("a".normalize()); // refused: normalize
