import moment from "moment";

console.log(moment.utc(1_700_000_000_000).add(40, "days").format("YYYY-MM-DD HH:mm ddd"));
