import convert from "color-convert";

console.log(convert.rgb.hsl(140, 200, 100).join(), convert.hsv.hex(30, 80, 90));
