import parse from "url-parse";

const url = parse("https://node.example:8443/a/b?led=on#top", true);
console.log(url.hostname, url.port, url.pathname, url.query.led, url.toString());
