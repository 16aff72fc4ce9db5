const readings = [];
readings["4000000000"] = 1; // refused: dense
console.log(readings.length);
