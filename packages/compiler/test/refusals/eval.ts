console.log(eval("1 + 1")); // refused: eval
