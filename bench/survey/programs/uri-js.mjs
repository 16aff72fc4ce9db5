import URI from "uri-js";

const { host, port, path } = URI.parse("coap://node.example:5683/a/b?c=1");
console.log(host, port, path, URI.resolve("http://a.example/b/c", "../d"));
