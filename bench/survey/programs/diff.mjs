import { diffWords } from "diff";

console.log(JSON.stringify(diffWords("the led is on", "the fan is on")));
