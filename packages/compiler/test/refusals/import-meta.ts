console.log(import.meta.url); // refused: import.meta
