import { XMLParser } from "fast-xml-parser";

console.log(JSON.stringify(new XMLParser().parse("<node><name>light</name><value>3</value></node>")));
