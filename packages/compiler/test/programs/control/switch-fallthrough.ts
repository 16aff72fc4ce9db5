function path(value) {
  let visited = "";
  switch (value) {
    case 1:
      visited += "a";
    case "1":
      visited += "b";
      break;
    default:
      visited += "d";
    case null:
      visited += "n";
    case 2.5:
      visited += "h";
      break;
    case 4294967295:
      visited += "u";
  }
  return visited;
}
console.log([1, "1", null, undefined, 2.5, -1, 4294967295, true, 0 / 0].map(path).join());
