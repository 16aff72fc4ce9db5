import KalmanFilter from "kalmanjs";

const filter = new KalmanFilter({ R: 0.01, Q: 3 });
for (const rssi of [-61, -67, -58, -72, -63, -60]) console.log(filter.filter(rssi));
filter.setMeasurementNoise(0.5);
console.log(filter.filter(-80), filter.lastMeasurement(), new KalmanFilter().filter(2));
