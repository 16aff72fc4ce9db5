console.log(Object.seal({ level: 1 })); // refused: Object.seal
