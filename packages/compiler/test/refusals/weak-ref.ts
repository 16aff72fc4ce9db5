const reference = new WeakRef({ level: 1 }); // refused: WeakRef
console.log(reference.deref());
