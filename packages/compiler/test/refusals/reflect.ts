console.log(Reflect.ownKeys({ level: 1 })); // refused: Reflect
