import async from "async";

async.mapSeries(
  [1, 2, 3],
  (value, done) => setTimeout(() => done(null, value * 2), 1),
  (error, results) => console.log(error, results.join()),
);
