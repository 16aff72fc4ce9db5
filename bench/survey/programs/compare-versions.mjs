import { compareVersions, satisfies } from "compare-versions";

console.log(compareVersions("1.10.0", "1.9.3"), satisfies("1.4.2", "^1.2.0"));
