console.log(sensorCount + 1); // refused: sensorCount
