import Denque from "denque";

const samples = new Denque([], { capacity: 8 });
for (let sample = 0; sample < 20; sample++) samples.push(sample * sample);
console.log(samples.length, samples.peekFront(), samples.peekBack(), samples.shift(), samples.pop());
samples.unshift(-1);
console.log(samples.splice(2, 2, 7, 8, 9).join(), samples.removeOne(1), samples.toArray().join());
samples.clear();
console.log(samples.isEmpty());
