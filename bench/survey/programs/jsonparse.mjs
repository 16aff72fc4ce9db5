import Parser from "jsonparse";

const parser = new Parser();
parser.onValue = (value) => console.log(JSON.stringify(value));
parser.write('{"name": "no');
parser.write('de", "pins": [1, 2.5]}');
