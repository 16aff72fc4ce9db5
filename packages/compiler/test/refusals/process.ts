console.log(process.argv); // refused: process
