const readings = [1];
readings.constructor = Object; // refused: constructor
console.log(readings.slice());
