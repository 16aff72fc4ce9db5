console.log(new Date(0).toLocaleDateString()); // refused: toLocaleDateString
