import diff from "fast-diff";

console.log(JSON.stringify(diff("the led is on", "the fan is off")));
