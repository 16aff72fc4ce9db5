console.log(new Date(0).getTime()); // refused: Date
