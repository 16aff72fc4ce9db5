const _unused = /(?<a>.)\k<b>/; // refused: regular expression
