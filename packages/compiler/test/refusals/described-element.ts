console.log(Object.defineProperty([1], "length", { writable: false })); // refused: attributes
