import minimist from "minimist";

console.log(JSON.stringify(minimist(["set", "-v", "--rate", "10", "--name=node"])));
