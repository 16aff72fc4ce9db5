console.log(Object.getOwnPropertyDescriptor(Object, "seal")); // refused: Object.seal
