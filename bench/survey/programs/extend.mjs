import extend from "extend";

console.log(JSON.stringify(extend(true, {}, { radio: { channel: 11 } }, { radio: { power: 4 } })));
