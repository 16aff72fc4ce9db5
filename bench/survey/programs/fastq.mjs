import fastq from "fastq";

const queue = fastq((value, done) => setTimeout(() => done(null, value * 2), 1), 1);
for (const value of [1, 2]) queue.push(value, (error, result) => console.log(error, result));
