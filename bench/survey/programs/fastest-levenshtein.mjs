import levenshtein from "fastest-levenshtein";

console.log(
  levenshtein.distance("kitten", "sitting"),
  levenshtein.closest("rest", ["reboot", "reset", "read"]),
);
