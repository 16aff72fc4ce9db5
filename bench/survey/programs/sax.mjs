import sax from "sax";

const parser = sax.parser(true);
parser.onopentag = (tag) => console.log(tag.name, JSON.stringify(tag.attributes));
parser.ontext = (text) => console.log(text);
parser.write('<node id="1"><value>3 &amp; 4</value></node>').close();
