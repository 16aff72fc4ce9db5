Object.getPrototypeOf(Uint8Array).prototype.sum = () => 0; // refused: cannot be changed
