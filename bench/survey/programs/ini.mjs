import ini from "ini";

const settings = ini.parse("name = node\n[radio]\nchannel = 11\n");
console.log(settings.radio.channel, ini.stringify(settings));
