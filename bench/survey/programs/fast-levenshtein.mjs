import levenshtein from "fast-levenshtein";

console.log(levenshtein.get("kitten", "sitting"));
