import semver from "semver";

console.log(semver.satisfies("1.4.2", "^1.2.0"), semver.gt("1.2.3", "1.10.0"), semver.inc("1.2.3", "minor"));
