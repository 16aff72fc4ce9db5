const readings = [];
readings[4294967295] = 1; // refused: dense
console.log(readings.length);
