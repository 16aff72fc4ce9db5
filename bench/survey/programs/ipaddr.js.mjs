import ipaddr from "ipaddr.js";

console.log(ipaddr.parse("2001:db8:0:0:0:0:0:1").toString(), ipaddr.parse("192.168.1.7").range());
